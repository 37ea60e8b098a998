"""What an inspector does in the form, for any test that shows it."""

from scoring.survey.hazards import REQUIRED_HAZARDS


def field(scope, *path):
    return scope.locator("#field-" + "-".join(map(str, path)))


def choose(scope, *path_and_value):
    *path, value = path_and_value
    text = str(value).lower() if isinstance(value, bool) else value
    field(scope, *path).locator(f'input[value="{text}"]').check()


def go_to(page, step):
    page.locator(f".steps [data-step={step}]").click()


def answer_rapid(page, structure="rc", **hazards):
    """Seven taps: the structure and the six hazards, each "none" unless it is given."""
    choose(page, "survey", "structure", structure)
    for name, level in (dict.fromkeys(REQUIRED_HAZARDS, "none") | hazards).items():
        choose(page, "survey", "hazards", name, level)


def save(page):
    """Two taps: see the tag, and save with that placard posted."""
    go_to(page, "tag")
    page.locator(".inspection-form .save").click()


def cell(page, row, damage):
    """`row` counts from the top of the grid; `damage` is a class or "unseen"."""
    return page.locator(".tally-row:not(.legend)").nth(row).locator(f'[data-cell="{damage}"]')


def count(page, row, damage, number):
    cell(page, row, damage).click()
    page.locator(".cell-bar input").fill(str(number))


def press(scope, name):
    scope.get_by_role("button", name=name).first.click()


def unfold(scope, title):
    scope.locator("summary", has_text=title).first.click()


def fill(page, path, answers):
    """Enter answers, nested as in a survey, in the fields that lie under this path."""
    for key, value in answers.items():
        target = field(page, *path, key)
        if isinstance(value, dict):
            if target.locator("input[value=there]").count():
                choose(page, *path, key, "there")
            fill(page, (*path, key), value)
        elif target.get_attribute("role") == "group":
            for each in value if isinstance(value, list) else [value]:
                choose(page, *path, key, each)
        else:
            target.fill(str(value))
