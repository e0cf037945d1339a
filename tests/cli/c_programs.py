"""Random sequential C programs that print their results, and whose behaviour is fully defined on LP64.

An expression has no side effects, so its order of evaluation cannot matter. Operands are narrowed or
masked where they could overflow, and every variable has a value before it comes into scope.
"""
import collections
import contextlib
import random

Scalar = collections.namedtuple("Scalar", "name bits kind")  # kind: signed, unsigned or floating
Array = collections.namedtuple("Array", "element length")
Record = collections.namedtuple("Record", "name fields")
Value = collections.namedtuple("Value", "text type")

BOOL = Scalar("_Bool", 1, "unsigned")
CHAR, UCHAR = Scalar("signed char", 8, "signed"), Scalar("unsigned char", 8, "unsigned")
SHORT, USHORT = Scalar("short", 16, "signed"), Scalar("unsigned short", 16, "unsigned")
INT, UINT = Scalar("int", 32, "signed"), Scalar("unsigned", 32, "unsigned")
LONG, ULONG = Scalar("long", 64, "signed"), Scalar("unsigned long", 64, "unsigned")
FLOAT, DOUBLE = Scalar("float", 32, "floating"), Scalar("double", 64, "floating")
UNSIGNED = [UCHAR, USHORT, UINT, ULONG, Scalar("unsigned long long", 64, "unsigned")]
INTEGERS = [CHAR, SHORT, INT, INT, LONG, Scalar("long long", 64, "signed"), *UNSIGNED]
SCALARS = [BOOL, *INTEGERS, FLOAT, DOUBLE]
WORDS = ["", "a", "ab", "abc", "Abd", "b,a", "tab\\t", "12 x"]
ATOMICS = ["atomic_fetch_{verb}(&cell, {})", "atomic_exchange(&cell, {})", "atomic_load(&cell) ^ {}",
           "atomic_compare_exchange_strong(&cell, &plain, {})", "(atomic_store(&cell, {}), 1)", "cell ^= {}",
           "__sync_fetch_and_{verb}(&plain, {})", "__sync_{verb}_and_fetch(&plain, {})",
           "__sync_val_compare_and_swap(&plain, cell, {})", "__sync_bool_compare_and_swap(&plain, cell, {})",
           "__sync_lock_test_and_set(&plain, {})", "__atomic_exchange_n(&plain, {}, __ATOMIC_SEQ_CST)"]

# tame() makes a number fit for a conversion to an integer, and keeps NaN, whose sign is open, from print.
PRELUDE = """#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static double tame(double x) { return x > -1e9 && x < 1e9 ? x : 0.75; }
static int sign(int x) { return (x > 0) - (x < 0); }"""


def promoted(scalar):
    return INT if scalar.bits < 32 else scalar


def common(one, other):
    """The usual arithmetic conversions."""
    return max(promoted(one), promoted(other),
               key=lambda scalar: (scalar.kind == "floating", scalar.bits, scalar.kind == "unsigned"))


def cast(value, scalar):
    return Value(f"({scalar.name}){fitting(value, scalar)}", scalar)


def fitting(value, scalar):
    """Text that may be converted to `scalar`."""
    if value.type.kind != "floating" or scalar.kind == "floating" or scalar == BOOL:
        return value.text
    has_room = scalar.kind == "signed" and scalar.bits >= 32
    return f"{'' if has_room else '(int)'}tame({value.text})"


def declarator(kind, name):
    if isinstance(kind, Array):
        return declarator(kind.element, f"{name}[{kind.length}]")
    return f"{kind.name} {name}"


def parts(kind):
    """The designator and the type of each element or member."""
    if isinstance(kind, Array):
        return [(f"[{index}]", kind.element) for index in range(kind.length)]
    return [(f".{name}", field) for name, field in kind.fields]


def leaves(value):
    if isinstance(value.type, Scalar):
        return [value]
    return [leaf for path, kind in parts(value.type) for leaf in leaves(Value(value.text + path, kind))]


def printing(values):
    def piece(value):
        if value.type.kind == "floating":
            return "%a", f"tame({value.text})"
        letter = "d" if value.type.kind == "signed" else "u"
        return "%" + "l" * value.type.name.count("long") + letter, value.text
    formats, arguments = zip(*map(piece, values))
    return f'printf("{" ".join(formats)}\\n", {", ".join(arguments)});'


class Expressions:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.pick, self.between = self.chance.choice, self.chance.randint
        self.variables = []
        self.functions = []  # without side effects: (name, result, parameters)

    def constant(self):
        scalar = self.pick([INT, INT, INT, UINT, LONG, ULONG, FLOAT, DOUBLE])
        if scalar.kind == "floating":
            return Value(f"({self.chance.uniform(-99, 99):.2f}{'f' * (scalar == FLOAT)})", scalar)
        bits = scalar.bits - (scalar.kind == "signed")
        edge = 2 ** self.pick([width for width in (7, 8, 15, 16, 31, 32, 63, 64) if width <= bits])
        number = self.pick([self.between(0, 9), self.chance.getrandbits(bits), edge - 1, edge // 2])
        suffix = "U" * (scalar.kind == "unsigned") + "L" * (scalar.bits == 64)
        return Value(f"({self.pick(['', '', '-'])}{number:{self.pick(['d', '#x'])}}{suffix})", scalar)

    def below(self, limit, depth=0):
        return f"({cast(self.expression(depth), UINT).text} % {limit})"

    def part(self, value, depth):
        if isinstance(value.type, Record):
            path, kind = self.pick(parts(value.type))
            return Value(self.pick([value.text + path, f"(&{value.text})->{path[1:]}"]), kind)
        length = value.type.length
        index = self.below(length, depth - 1) if depth > 0 else self.between(0, length - 1)
        return Value(self.pick(["{}[{}]", "(*({} + {}))"]).format(value.text, index), value.type.element)

    def place(self, depth=1, among=None):
        value = self.pick(among or self.variables)
        while not isinstance(value.type, Scalar):
            value = self.part(value, depth)
        return value

    def expression(self, depth=2):
        if depth <= 0:
            return self.place(0) if self.variables and self.between(0, 3) else self.constant()
        forms = [self.arithmetic, self.arithmetic, self.division, self.bitwise, self.shift, self.comparison,
                 self.unary, self.conditional, self.conversion, self.call]
        return self.pick(forms)(depth - 1)

    def integer(self, depth=1):
        value = self.expression(depth)
        return cast(value, self.pick(INTEGERS)) if value.type.kind == "floating" else value

    def arithmetic(self, depth):
        left, right = self.expression(depth), self.expression(depth)
        scalar = common(left.type, right.type)
        if scalar.kind == "signed":
            half = SHORT if scalar.bits == 32 else INT
            left, right = cast(cast(left, half), scalar), cast(right, half)
        return Value(f"({left.text} {self.pick('+-*')} {right.text})", scalar)

    def divisor(self, depth):
        """Neither 0 nor -1."""
        value = self.integer(depth)
        return Value(f"({self.pick(['', '-'])}(({value.text} & 63) + 2))", promoted(value.type))

    def division(self, depth):
        left, right = self.expression(depth), self.divisor(depth)
        operator = "/" if left.type.kind == "floating" else self.pick("/%")
        return Value(f"({left.text} {operator} {right.text})", common(left.type, right.type))

    def bitwise(self, depth):
        left, right = self.integer(depth), self.integer(depth)
        return Value(f"({left.text} {self.pick('&|^')} {right.text})", common(left.type, right.type))

    def shift(self, depth):
        left, count = self.integer(depth), self.integer(depth).text
        scalar, operator = promoted(left.type), self.pick(["<<", ">>"])
        if operator == "<<" and scalar.kind == "signed":
            return Value(f"(({left.text} & 0xffff) << ({count} & 15))", scalar)
        return Value(f"({left.text} {operator} ({count} & {scalar.bits - 1}))", scalar)

    def comparison(self, depth):
        operator = self.pick(["<", "<=", ">", ">=", "==", "!=", "&&", "||"])
        return Value(f"({self.expression(depth).text} {operator} {self.expression(depth).text})", INT)

    def unary(self, depth):
        operator = self.pick("-+!~")
        value = self.integer(depth) if operator == "~" else self.expression(depth)
        if operator == "-" and value.type.kind == "signed":
            value = Value(f"({value.text} | 1)", value.type)
        return Value(f"({operator}{value.text})", INT if operator == "!" else promoted(value.type))

    def conditional(self, depth):
        test, left, right = (self.expression(depth) for _ in range(3))
        return Value(f"({test.text} ? {left.text} : {right.text})", common(left.type, right.type))

    def conversion(self, depth):
        return cast(self.expression(depth), self.pick(SCALARS))

    def call(self, depth):
        if not self.functions:
            return self.conversion(depth)
        name, result, parameters = self.pick(self.functions)
        value = Value(f"{name}({', '.join(self.value_of(kind, depth) for kind in parameters)})", result)
        return self.pick(leaves(value))

    def value_of(self, kind, depth=1):
        if isinstance(kind, Scalar):
            return fitting(self.expression(depth), kind)
        same = [variable.text for variable in self.variables if variable.type == kind]
        if same and self.between(0, 2):
            return f"({self.expression(0).text} ? {self.pick(same)} : {self.pick(same)})"
        return f"({kind.name}){self.initialiser(kind)}"

    def initialiser(self, kind, is_static=False):
        if isinstance(kind, Scalar):
            return self.static_value(kind) if is_static else self.value_of(kind, self.between(0, 1))
        return "{" + ", ".join(self.pick([self.braced, self.elided, self.designated])(kind, is_static)) + "}"

    def static_value(self, scalar):
        value = self.constant()
        return f"(int){value.text}" if value.type.kind == "floating" != scalar.kind else value.text

    def braced(self, kind, is_static):
        given = parts(kind)[:self.between(1, 4)]
        return [self.initialiser(part, is_static) for _, part in given]

    def elided(self, kind, is_static):
        given = leaves(Value("", kind))[:self.between(1, 7)]
        return [self.initialiser(leaf.type, is_static) for leaf in given]

    def designated(self, kind, is_static):
        """In any order. A value with no designator goes to the leaf after the one before it."""
        every, items = leaves(Value("", kind)), []
        starts = range(0, len(every), 2)
        for start in self.chance.sample(starts, min(len(starts), 3)):
            items.append(f"{every[start].text} = {self.initialiser(every[start].type, is_static)}")
            followers = every[start + 1:start + self.between(1, 2)]
            items += [self.initialiser(leaf.type, is_static) for leaf in followers]
        return items


class Program(Expressions):
    def __init__(self, seed):
        super().__init__(seed)
        self.lines, self.records, self.procedures = [PRELUDE], [], []
        self.names = self.indent = 0
        self.first_writable = 0  # a function without side effects leaves the globals alone
        self.is_pure = self.in_loop = False

    def fresh(self, prefix):
        self.names += 1
        return f"{prefix}{self.names}"

    def add(self, *lines):
        self.lines += ["    " * self.indent + line for line in lines]

    @contextlib.contextmanager
    def block(self, head="", tail="", variables=(), is_loop=False):
        outer = self.variables, self.in_loop
        self.variables, self.in_loop = [*self.variables, *variables], self.in_loop or is_loop
        self.add(f"{head} {{".lstrip())
        self.indent += 1
        yield
        self.indent -= 1
        self.add("}" + tail)
        self.variables, self.in_loop = outer

    def target(self, depth=1):
        return self.place(depth, self.variables[self.first_writable:])

    def any_type(self):
        kind = self.pick(SCALARS if self.between(0, 2) or not self.records else self.records)
        for _ in range(self.pick([0, 0, 0, 1, 2] if isinstance(kind, Scalar) else [0, 0, 1])):
            kind = Array(kind, self.between(1, 3))
        return kind

    def declare(self, storage="", kind=None):
        kind, name = kind or self.any_type(), self.fresh("v")
        start = "" if storage and not self.between(0, 4) else f" = {self.initialiser(kind, bool(storage))}"
        self.add(f"{storage}{declarator(kind, name)}{start};")
        self.variables.append(Value(name, kind))

    def show(self, variables):
        for variable in variables:
            self.add(printing(leaves(variable)[:12]))

    def statements(self, count, depth):
        plain = [self.declare, self.assignment, self.compound, self.compound, self.increment, self.sequenced,
                 self.record_copy, self.pointer]
        nested = [self.choice, self.loop, self.switch, self.jump]
        loud = [self.output, self.output, self.union, self.walk, self.heap, self.linked,
                self.variable_array, self.strings, self.scanning, self.formats, self.atomics, self.growing]
        loud += [self.procedure_call, self.table] if self.procedures else []
        for _ in range(count):
            if depth and not self.between(0, 2):
                self.pick(nested)(depth - 1)
            else:
                self.pick(plain if self.is_pure or self.between(0, 1) else loud)()

    # ---- statements that only compute

    def assignment(self):
        target = self.target()
        self.add(f"{target.text} = {self.value_of(target.type, 3)};")

    def compound(self):
        target, value = self.target(), self.integer()
        operator = self.pick(["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"])
        if target.type.kind == "floating":
            operator, value = self.pick("+-*"), self.expression()
        elif operator in "/%":
            value = self.divisor(1)
        elif operator in ("<<", ">>"):
            operator = operator if target.type.kind == "unsigned" else ">>"
            value = Value(f"{value.text} & 15", INT)
        elif operator in "+-*" and common(target.type, value.type).kind == "signed":
            value = cast(value, CHAR if target.type.bits < 32 else ULONG)
        self.add(f"{target.text} {operator}= {value.text};")

    def stepped(self):
        """An increment that cannot overflow, and gives the old or the new value."""
        target = self.target(0)
        text = self.pick(["{}++", "{}--", "++{}", "--{}"]).format(target.text)
        if target.type.kind == "signed" and target.type.bits >= 32:
            text = f"{target.text} /= 2, {text}"
        return Value(f"({text})", target.type)

    def increment(self):
        value, name = self.stepped(), self.fresh("v")
        self.add(f"{value.type.name} {name} = {value.text};")
        self.variables.append(Value(name, value.type))

    def sequenced(self):
        """Side effects where an operator orders them, or leaves them out."""
        form = self.pick(["{} && {} || {}", "{} || {} && {}", "{} ? !{} : !{}", "{}, {}, !{}"])
        name = self.fresh("v")
        self.add(f"int {name} = ({form.format(*(self.stepped().text for _ in range(3)))});")
        self.variables.append(Value(name, INT))

    def record_copy(self):
        kind, name = self.pick(self.records), self.fresh("v")
        self.add(f"{kind.name} {name} = {self.value_of(kind)};")
        self.variables.append(Value(name, kind))
        target = self.pick([each for each in self.variables[self.first_writable:] if each.type == kind])
        makers = [function for function in self.functions if function[1] == kind]
        if makers:
            maker, _, parameters = self.pick(makers)
            self.add(f"{target.text} = {maker}({', '.join(map(self.value_of, parameters))});")
        else:
            self.add(f"{target.text} = {self.value_of(kind)};")

    def pointer(self):
        target, name = self.target(), self.fresh("p")
        through = self.pick(["", "(void *)", "(void *)(uintptr_t)", "(void *)(char *)"])
        self.add(f"{target.type.name} *{name} = {through}&{target.text};")
        self.variables.append(Value(self.pick([f"(*{name})", f"{name}[0]"]), target.type))

    # ---- control

    def choice(self, depth):
        with self.block(f"if ({self.expression().text})"):
            self.statements(2, depth)
            if self.in_loop and self.between(0, 1):
                self.add(self.pick(["break;", "continue;"]))
        if self.between(0, 1):
            with self.block("else"):
                self.statements(1, depth)

    def loop(self, depth):
        i, rounds = self.fresh("i"), self.between(1, 3)
        head, tail, guard = self.pick([
            (f"for ({i} = 0; {i} < {rounds}; {i}++)", "", ""),
            (f"for (int {i} = {rounds}; {i}--;)", "", ""),
            (f"for (; {i} < {rounds}; ++{i})", "", ""),
            (f"for (; {i}++ < {rounds};)", "", ""),
            (f"for ({i} = 1;; {i}++)", "", f"{i} > {rounds}"),
            (f"for ({i} = 0;;)", "", f"{i}++ == {rounds}"),
            (f"for (;; {i} += 2)", "", f"{i} > {rounds}"),
            ("for (;;)", "", f"++{i} > {rounds}"),
            (f"while ({i}++ < {rounds})", "", ""),
            ("do", f" while (++{i} < {rounds});", "")])
        self.add(f"int {i} = 0;")
        with self.block(head, tail, is_loop=True):
            if guard:
                self.add(f"if ({guard}) break;")
            self.add(f"int {i}_copy = {i};")
            self.variables.append(Value(f"{i}_copy", INT))
            self.statements(3, depth)

    def switch(self, depth):
        labels = self.chance.sample(["case -1:", "case 0:", "case 1:", "case 2: case -2:", "default:"], 3)
        with self.block(f"switch ({self.integer().text} % 3)"):
            for label in labels:
                with self.block(label, self.pick(["", " break;"])):
                    self.statements(1, depth)

    def jump(self, depth):
        """Backwards once, and perhaps forwards out of a block."""
        label = self.fresh("label")
        self.add(f"int {label}_count = 0;")
        with self.block(f"{label}_again:"):
            self.statements(1, depth)
            self.add(f"if ({self.expression(1).text}) goto {label}_out;")
            self.statements(1, depth)
        self.add(f"if (!{label}_count++) goto {label}_again;", f"{label}_out:;")

    # ---- statements that print

    def output(self):
        self.add(printing([self.expression(3), self.expression(2)]))

    def procedure_call(self):
        self.add(f"{self.pick(self.procedures)}({self.below(4)}, {self.value_of(UINT)});")

    def table(self):
        with self.block():
            self.add(f"void (*table[])(int, unsigned) = {{{self.procedures[-1]}, &{self.procedures[0]}}};",
                     f"({self.pick(['', '*'])}table[{self.below(2)}])(1, {self.value_of(UINT)});")

    def union(self):
        whole, piece = self.pick([UINT, ULONG, LONG]), self.pick([CHAR, UCHAR, SHORT, USHORT, INT])
        count = whole.bits // piece.bits
        with self.block():
            self.add(f"union {{ {whole.name} whole; {piece.name} pieces[{count}]; }} u;",
                     f"u.whole = {self.value_of(whole)};",
                     f"u.pieces[{self.below(count)}] = {self.value_of(piece)};")
            self.show([Value("u.whole", whole), Value("u.pieces", Array(piece, count))])

    def walk(self):
        scalar = self.pick(INTEGERS)
        with self.block():
            self.add(f"{scalar.name} row[5] = {self.initialiser(Array(scalar, 5))}, *end = row + 5;",
                     f"{scalar.name} *at = &row[{self.below(4)}], **handle = &at;",
                     f"*(*handle)++ ^= {self.integer().text};",
                     "at = (void *)((uintptr_t)at - sizeof *at);",
                     'printf("%td %td %d\\n", end - at, (char *)at - (char *)end, at <= row + 1);',
                     self.pick(["memmove(row + 1, row, 3 * sizeof *row);", "memset(at, 0x81, sizeof *at);",
                                "memmove(row, at, 2 * sizeof *row);", "end[-1] = 1[at];"]),
                     f"while (end > row) {printing([Value('*--end', scalar)])}")

    def heap(self):
        kind, name = self.pick([*SCALARS, *self.records * 3]), self.fresh("h")
        zeroed = self.pick(["calloc(2, {0})", "memset(malloc(2 * {0}), 0, 2 * {0})"])
        self.add(f"{kind.name} *{name} = {zeroed.format(f'sizeof *{name}')};")
        with self.block(variables=[Value(f"{name}[0]", kind), Value(f"{name}[1]", kind)]):
            self.add(f"{name}[{self.below(2)}] = {self.value_of(kind)};",
                     f"{name} = realloc({name}, {self.between(3, 4)} * sizeof({kind.name}));",
                     f"{name}[2] = {name}[{self.below(2)}];")
            self.compound()
            self.show([Value(name, Array(kind, 3))])
        self.add(f"free({name});")

    def growing(self):
        """One place in the code has two blocks at a time."""
        scalar = self.pick(SCALARS)
        with self.block():
            self.add(f"int count = 1 + {self.below(4)};", f"{scalar.name} *items = NULL;")
            with self.block("for (int i = 0; i < count; i++)"):
                self.add("items = realloc(items, (i + 1) * sizeof *items);",
                         f"items[i] = i ^ {self.integer().text};")
            self.add(printing([Value(f"items[{self.below('count')}]", scalar)]), "free(items);")

    def linked(self):
        scalar = self.pick(SCALARS)
        with self.block():
            self.add(f"struct node {{ {scalar.name} item; struct node *next; }};",
                     "struct node *head = NULL, **tail = &head;")
            with self.block(f"for (int left = {self.below(4)}; left--; tail = &(*tail)->next)"):
                self.add("*tail = malloc(sizeof **tail);",
                         f"**tail = (struct node){{{self.value_of(scalar)}}};")
            with self.block("for (struct node *next; head; head = next)"):
                self.add(printing([Value("head->item", scalar)]), "next = head->next;", "free(head);")

    def variable_array(self):
        scalar = self.pick(INTEGERS)
        with self.block():
            self.add(f"int rows = 1 + {self.below(3)}, columns = 1 + {self.below(3)};",
                     f"{scalar.name} grid[rows][columns], (*last)[columns] = grid + rows - 1;",
                     "for (int i = 0; i < rows * columns; i++)",
                     f"    grid[i / columns][i % columns] = i ^ {self.integer().text};",
                     printing([Value("sizeof grid", ULONG), Value("sizeof *last", ULONG),
                               Value(f"(*last)[{self.below('columns')}]", scalar)]))

    def strings(self):
        def word():
            return '"' + self.pick([*WORDS, "\\377z"]) + '"'  # which is not UTF-8, so is printed as numbers
        with self.block():
            self.add(f"char text[32] = {word()};")
            for _ in range(3):
                self.add(self.pick([
                    f"strcat(text, {word()});", f"strcpy(text, {word()});",
                    f"strncat(text, {word()}, {self.below(4)});", f"memcpy(text, {word()}, 1);",
                    f"strncpy(text, {word()}, {self.below(6)});", f"memset(text, 'b', {self.below(4)});"]))
            self.add("for (size_t i = 0; i < strlen(text); i++)", '    printf("%d ", text[i]);',
                     f'printf("%d %d %d\\n", sign(strcmp(text, {word()})), sign(strncmp(text, {word()}, 2)),',
                     f"       !strstr(text, {word()}) + 2 * (strchr(text, 'b') == strrchr(text, 'b')));")

    def conversion_with_argument(self):
        letter = self.pick("diuxXocsfeg")
        flags = "".join(flag for flag in ("-" if letter in "cs" else "-0#" if letter in "xXo" else
                                          "-0" if letter == "u" else "-0+ ") if not self.between(0, 3))
        flags += self.pick(["", "3", "9"]) + ("" if letter == "c" else self.pick(["", "", ".0", ".2"]))
        if letter == "c":
            return f"%{flags}c", f"'a' + {self.below(26)}"
        if letter == "s":
            return f"%{flags}s", f'"{self.pick(WORDS)}"'
        if letter in "feg":
            return f"%{flags}{letter}", f"tame({self.expression(1).text})"
        length, scalar = self.pick([("hh", INT), ("h", INT), ("", INT), ("l", LONG), ("z", ULONG)])
        return f"%{flags}{length}{letter}", cast(self.expression(1), scalar).text

    def formats(self):
        conversions, arguments = zip(*(self.conversion_with_argument() for _ in range(3)))
        rest = f'"{self.pick(["|", "%%", ""]).join(conversions)}\\n", {", ".join(arguments)}'
        with self.block():
            self.add("char text[100];", f"printf({rest});",
                     f"int length = {self.pick(['sprintf(text', 'snprintf(text, 7'])}, {rest});",
                     'printf("%d %s\\n", length, text);')

    def scanning(self):
        scalar, conversion = self.pick([(CHAR, "hhd"), (USHORT, "hu"), (INT, "d"), (UINT, "x"), (LONG, "ld")])
        separator = self.pick([" ", ",", ", "])
        with self.block():
            self.add(f'char text[64], word[8] = ""; {scalar.name} number = 0; double real = 0;',
                     f'sprintf(text, "%{conversion}{separator}%.2f %s",',
                     f"        {cast(self.expression(), scalar).text},",
                     f'        tame({self.expression().text}), "{self.pick(WORDS)}");',
                     f'int count = sscanf(text, "%{conversion}{self.pick([separator, ","])}%lf%2s", '
                     "&number, &real, word);",
                     printing([Value("count", INT), Value("number", scalar), Value("real", DOUBLE)]),
                     "puts(word);")

    def atomics(self):
        scalar, verb = self.pick(INTEGERS), self.pick(["add", "sub", "and", "or", "xor"])
        with self.block():
            self.add(f"_Atomic {scalar.name} cell = {self.value_of(scalar)};",
                     f"{scalar.name} plain = {self.pick(['cell', self.value_of(scalar)])}, result;")
            for form in self.chance.sample(ATOMICS, 3):
                self.add(f"result = {form.format(self.integer().text, verb=verb)};",
                         printing([Value(name, scalar) for name in ("result", "plain", "cell")]))

    # ---- the top level

    def define_record(self):
        fields = tuple((f"m{index}", self.any_type()) for index in range(self.between(1, 3)))
        record = Record(f"struct {self.fresh('s')}", fields)
        self.add(f"{record.name} {{ {' '.join(f'{declarator(kind, name)};' for name, kind in fields)} }};")
        self.records.append(record)

    def define_function(self):
        result, *kinds = (self.pick(SCALARS + self.records * 3) for _ in range(3))
        name, parameters = self.fresh("f"), [Value(self.fresh("a"), kind) for kind in kinds]
        declared = ", ".join(declarator(kind, text) for text, kind in parameters)
        self.is_pure, self.first_writable = True, len(self.variables)
        with self.block(f"static {result.name} {name}({declared})", variables=parameters):
            self.statements(1, 1)
            self.add(f"if ({self.expression(1).text}) return {self.value_of(result)};",
                     f"return {self.value_of(result, 2)};")
        self.is_pure, self.first_writable = False, 0
        return name, result, kinds

    def define_procedure(self):
        """It recurses, and prints its own variables afterwards to show that each call has its own."""
        name = self.fresh("g")
        with self.block(f"static void {name}(int depth, unsigned given)", variables=[Value("given", UINT)]):
            self.declare("static ")
            self.declare()
            own = self.variables[-3:]
            self.compound()
            self.add(f"if (depth > 0) {name}(depth - 1, {self.value_of(UINT)});")
            self.statements(1, 0)
            self.show(own)
        return name

    def text(self):
        for _ in range(2):
            self.define_record()
        for _ in range(4):
            self.declare(self.pick(["static ", "static ", "_Thread_local "]))
        # None calls another of its kind, since each call is inlined.
        self.functions = [self.define_function() for _ in range(2)]
        self.procedures = [self.define_procedure() for _ in range(self.between(1, 2))]
        with self.block("int main(void)"):
            self.declare()
            self.statements(12, 2)
            self.show(self.variables)
            self.add("return 0;")
        return "\n".join(self.lines) + "\n"


def program(seed):
    return Program(seed).text()
