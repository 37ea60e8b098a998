"""Opens everything that shows a stored result. `whole_campaign.call` runs it in an installation."""

from django.test import Client
from jsonschema import Draft202012Validator

from inspections.exports.download import FORMATS
from inspections.models.campaigns import Campaign


def faults_in_showing(token):
    """The pages that fail, and what in the API's results goes against its schema."""
    api = Client(HTTP_AUTHORIZATION=f"Bearer {token}", SERVER_NAME="localhost")
    schema = api.get("/api/schema/").json()
    validator = Draft202012Validator(schema | {"$ref": "#/components/schemas/EveryResult"})
    faults = []
    for campaign in Campaign.objects.all():
        browser = Client(SERVER_NAME="localhost")
        coordinators = campaign.memberships.filter(role="coordinator")
        coordinators.update(also_reviews=True)
        browser.force_login(coordinators.first().user)
        for page in _pages(campaign):
            answer = browser.get(page, follow=True)
            if answer.status_code != 200 or not answer.getvalue():
                faults.append(f"{page}: {answer.status_code}")
        for each in campaign.inspections.all():
            url = f"/api/v1/campaigns/{campaign.slug}/inspections/{each.uuid}/results/"
            faults += [error.message for error in validator.iter_errors(api.get(url).json())]
    return faults


def _pages(campaign):
    root = f"/c/{campaign.slug}/"
    yield from (root + page for page in ("", "settings/", "review/", "people/audit/"))
    yield from (f"{root}export/{name}/" for name in FORMATS)
    yield from (f"{root}settings/policy/{each.uuid}/" for each in campaign.policy_changes.all())
    for building in campaign.buildings.live():
        yield f"{root}buildings/{building.uuid}/"
        yield f"/p/{building.public_code}/"
        yield f"{root}review/{building.uuid}/"
    for each in campaign.inspections.all():
        for number in range(1, each.results.count() + 1):
            yield f"{root}inspections/{each.uuid}/?result={number}"
            yield f"{root}inspections/{each.uuid}/report/?result={number}"
