"""What a newcomer sees, before any click."""

import pytest
from playwright.sync_api import expect

# A group of radio buttons counts once, and so does Before / After. The links to the pages do not count.
IN_VIEW = """() => {
    const [controls, words] = [new Set(), []];
    const isSeen = (element) => {
        const { top, width } = element.getBoundingClientRect();
        return width > 1 && top < innerHeight && element.checkVisibility({ visibilityProperty: true });
    };
    const visit = (node) => {
        const parent = node.parentElement;
        if (node.nodeType === Node.TEXT_NODE && parent && isSeen(parent)) words.push(...node.data.split(/\\s+/));
        if (node.matches?.(".views, .spoken, [data-testid=stIconMaterial]")) return;
        if (node.matches?.("button, input, select, summary") && isSeen(node))
            controls.add(node.closest("[role=radiogroup], .ends, [data-testid=stSelectbox]") ?? node);
        if (node.dataset?.fullName) words.push(...node.dataset.fullName.split(" "));
        if (node.matches?.("input:not([type=range])") && isSeen(node))
            words.push(...(node.value || node.placeholder).split(" "));
        for (const child of (node.shadowRoot ?? node).childNodes) visit(child);
    };
    visit(document.body);
    return [controls.size, words.filter((word) => /\\w/.test(word)).length];
}"""


def test_the_first_screen_says_what_this_is_and_where_to_go(app):
    page = app.open().page
    expect(page.get_by_role("heading", name="dagviz")).to_be_in_viewport()
    expect(page.locator(".caption")).to_be_in_viewport(ratio=1)
    expect(page.locator(".legend li:visible")).to_have_text(["score", "is a kind of", "child outscores parent"])
    expect(page.get_by_role("radiogroup", name="Method").get_by_role("radio")).to_have_text(["HTD", "TPR", "ISO-TPR"])
    app.button("After").click()
    expect(page.locator(".legend li:visible")).to_have_text(
        ["score", "flat score", "is a kind of", "violation repaired"]
    )
    app.go_to("inspect your predictions")
    app.shows("One predictor’s output")


@pytest.mark.slow
def test_a_real_protein_is_calm_and_its_named_violations_can_be_seen(app):
    page = app.open("/?data=human").page
    controls, words = page.evaluate(IN_VIEW)
    print(f"{controls} controls and {words} words")
    assert (10 < controls <= 20, 100 < words <= 220) == (True, True)
    expect(page.locator(".caption")).to_be_in_viewport(ratio=1)
    expect(page.locator(".code")).to_be_hidden()
    named = page.locator(".work .term-name")
    expect(named).to_have_count(3)
    for k in range(3):
        term, parent = named.nth(k).get_attribute("title"), page.locator(".work li").nth(k).inner_text()
        named.nth(k).click()
        edges = app.settle().page.locator(f'.edge.violated[data-child="{term}"]')
        expect(edges.first).to_be_attached()
        names = [app.box(x.get_attribute("data-parent")).locator("title").text_content() for x in edges.all()]
        assert any(f"its parent “{name.rpartition(' (')[0]}”\n" in parent for name in names)
        app.button("Close the explanation").click()
