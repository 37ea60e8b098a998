"""Seeded taps and typing all over the form: it never breaks, and saves only what is valid."""

import json

from inspections.core.documents import InspectionDocument
from scoring import assess

SEEDS = [101, 102]
SCRIPT = """async ([definition, seeds, actions]) => {
    const texts = ["1", "2", "3", "0,4", "12", "300", "450", "", "", "1,500", "x", "-1"];
    const saved = [];
    for (let seed of seeds) {
        const pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length];
        const type = (input, value) => {
            input.value = value;
            input.dispatchEvent(new Event("input", { bubbles: true }));
        };
        const all = (selector) => [...document.querySelectorAll(selector)];
        bench.open({ definition });
        all(seed % 2 ? "[value=rc]" : "[value=masonry]")[0].click();
        for (let action = 1; action <= actions; action += 1) {
            const control = pick(all("button:enabled, input, textarea, summary"));
            if (control.matches("[type=text], textarea")) type(control, pick(texts));
            else control.click();
            await new Promise((done) => setTimeout(done));
            if (action % 25) continue;
            for (let attempt = 0; attempt < 30 && !bench.saved; attempt += 1) {
                all("[data-step=tag]")[0].click();
                all(".save")[0].click();
                await Promise.resolve();
                const faulty = document.activeElement;
                if (!bench.saved && faulty.matches("input, textarea")) type(faulty, pick(texts));
            }
            if (bench.saved) saved.push(bench.saved);
            bench.saved = null;
            pick(all(".steps button").slice(0, -1)).click();
        }
    }
    return JSON.stringify(saved);
}"""


def test_whatever_is_saved_the_server_takes_and_tags_alike(bench):
    saved = json.loads(bench.page.evaluate(SCRIPT, [bench.definition, SEEDS, 200]))
    assert len(saved) >= 6 * len(SEEDS)
    for each in saved:
        survey = InspectionDocument.model_validate(each["document"]).survey
        assert assess(survey)["tag"] == each["result"]["tag"]
