"""check --html: the file, and the page in Chromium."""
import html.parser
import unittest

from browser import Browser
from simulator_programs import CROSSED, LOCK
from support import SANITIZED, CommandTest

TRAP = """</script><img src=x onerror="document.title='owned'"> <!-- {{figures}} & ' \\"""
TRAP_NAME = """<img src=x> "it's" {{checks}}.ilv"""
TRAP_PROGRAM = f"""int x; // {TRAP}.
process A {{ // {TRAP}.
    print("</script></svg><script>document.title='owned'</script>");
    assert(x<0);
}}
"""


class Tags(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.names, self.addresses = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.names.append(tag)
        self.addresses += [value for name, value in attrs if name.endswith(("href", "src"))]


class PageTest(CommandTest):
    def page(self, program, *arguments, name="p.ilv", **options):
        result = self.run_command("check", self.write(name, program), "--html", "page.html",
                                  *arguments, **options)
        self.assertIn(result.returncode, (0, 1), result.stderr)
        return self.folder / "page.html"


class FileTest(PageTest):
    def test_the_page_is_self_contained(self):
        tags = Tags(self.page(LOCK, "--check", "mutual-exclusion").read_text())
        self.assertEqual(tags.addresses, [])
        self.assertEqual(tags.names.count("svg"), 2)

    def test_a_programs_text_makes_no_tags(self):
        tags = Tags(self.page(TRAP_PROGRAM, name=TRAP_NAME).read_text())
        self.assertEqual((tags.names.count("script"), tags.names.count("img")), (3, 0))

    def test_a_page_that_cannot_be_written_is_an_error(self):
        self.write("file", "")
        result = self.run_command("check", "peterson", "--html", "file/page.html", status=2)
        self.assertIn("file", result.stderr)


@unittest.skipIf(SANITIZED, "the release build covers the page")
@unittest.skipUnless(Browser.available(), "needs chromium and chromedriver")
class BrowserTest(PageTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser(cls.addClassCleanup)

    def tearDown(self):
        self.assertEqual(self.browser.messages(), [])

    def test_keys_and_clicks_move_the_player(self):
        browser = self.browser
        browser.open(self.page(LOCK, "--check", "mutual-exclusion,progress"))
        self.assertEqual(browser.texts(".verdicts .badge"), ["violated", "holds"])
        self.assertEqual(browser.texts(".current .number"), ["4", "4"])
        browser.press("left", "right", "right", "right", "left")
        self.assertEqual(browser.texts(".counter"), ["Step 2 of 6"])
        browser.press("end", "right")
        self.assertEqual(browser.texts(".current .number"), ["7", "7"])
        self.assertEqual(browser.texts(".memory dd"), ["1", "0 → 1"])
        self.assertIn("both inside", browser.texts(".here")[0])
        self.assertEqual(len(browser.texts(".lane .dot")), 6)
        browser.click(".ruler td:nth-of-type(4)")
        browser.click("[aria-label='Next step']")
        self.assertEqual(browser.texts(".counter"), ["Step 4 of 6"])

    def test_a_loop_is_marked_and_goes_round(self):
        self.browser.open(self.page(LOCK, "--check", "starvation-freedom"))
        found = self.run_json("check", "p.ilv")["properties"]["starvation-freedom"]["trace"]
        loop = list(map(str, range(found["loop_start"] + 1, len(found["steps"]) + 1)))
        self.assertEqual(self.browser.texts(".ruler .loop"), loop)
        self.browser.press("end", "right")
        self.assertEqual(self.browser.texts(".ruler .now"), loop[:1])

    def test_a_claim_has_its_text_and_its_run(self):
        claims = "claim up: possible n > 0; claim low: always n < 1; claim two: possible n == 2;"
        self.browser.open(self.page("int n; process A { n = 1; }" + claims, "--check", "up,low,two"))
        self.assertEqual(self.browser.texts(".verdicts .claim"),
                         ["possible n > 0", "always n < 1", "possible n == 2"])
        self.assertEqual(self.browser.texts("article h3"), ["A run that violates low", "A run that shows up"])
        self.browser.click("article:nth-of-type(2) [aria-label='Last step']")
        self.assertEqual(self.browser.texts("article .badge.holds"), ["true after step 1"])

    def test_keys_move_only_the_player_in_use(self):
        self.browser.open(self.page(LOCK, "--check", "mutual-exclusion,starvation-freedom"))
        self.browser.click("article:nth-of-type(2) .memory")
        self.browser.press("right")
        self.assertEqual(self.browser.texts(".ruler .now"), ["0", "1"])

    def test_a_programs_text_stays_text(self):
        self.browser.open(self.page(TRAP_PROGRAM, name=TRAP_NAME))
        self.browser.press("right")
        self.assertEqual(self.browser.evaluate("document.title"), f"{TRAP_NAME} · interleave")
        self.assertIn(TRAP, self.browser.texts(".line")[0])
        self.assertIn("</script></svg>", self.browser.texts(".caption")[0])
        self.assertEqual(self.browser.texts("pre"), [TRAP_PROGRAM])

    def test_it_fits_a_phone_in_light_and_dark(self):
        page = self.page(CROSSED + "// " + "long" * 80)
        for scheme, paper in [("light", "rgb(255, 255, 255)"), ("dark", "rgb(20, 23, 28)")]:
            self.browser.open(page, width=360, height=700, scheme=scheme)
            self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 360)
            self.assertEqual(self.browser.evaluate("getComputedStyle(document.body).backgroundColor"),
                             paper)

    def test_without_graphviz_only_the_figures_are_missing(self):
        self.browser.open(self.page(CROSSED, env={"PATH": str(self.folder)}))
        self.assertEqual(self.browser.texts("svg"), [])
        self.assertRegex(self.browser.texts(".missing")[0], "No figure: .*Graphviz")
        self.browser.click("[aria-label='Last step']")
        self.assertIn("queue: Right", self.browser.texts(".memory")[0])
