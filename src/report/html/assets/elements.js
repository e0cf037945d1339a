// Builds elements. Strings only ever become text nodes, so a program's text is never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, className, ...children) {
    const node = document.createElement(tag);
    if (className) node.className = className;
    node.append(...children);
    return node;
}

/**
 * @param {string[]} texts
 * @returns {HTMLElement[]}
 */
function paragraphs(texts) {
    return texts.map((text) => element("p", "", text));
}

/**
 * @param {string} label
 * @param {string} description
 * @param {() => void} onClick
 * @returns {HTMLButtonElement}
 */
function button(label, description, onClick) {
    const node = element("button", "", label);
    node.title = description;
    node.setAttribute("aria-label", description);
    node.addEventListener("click", onClick);
    return node;
}

/**
 * @param {string} summary
 * @param {boolean} open
 * @param {Node} content
 * @returns {HTMLDetailsElement}
 */
function fold(summary, open, content) {
    const node = element("details", "", element("summary", "", summary), content);
    node.open = open;
    return node;
}

/**
 * Scrolls `frame`, and never the page, until `node` shows.
 * @param {HTMLElement} frame a positioned ancestor of `node`
 * @param {HTMLElement} node
 */
function reveal(frame, node) {
    const outer = frame.getBoundingClientRect();
    const inner = node.getBoundingClientRect();
    if (inner.top < outer.top || inner.bottom > outer.bottom)
        frame.scrollTop += inner.top - outer.top - outer.height / 2;
    if (inner.width < outer.width / 2) frame.scrollLeft += inner.left - outer.left - outer.width / 2;
}
