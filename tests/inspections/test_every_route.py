"""Every route, with every method, as every role, as another campaign's member and signed out.

The tables here are the intended rules, written apart from the guards. A route that is in none
of them must be readable by every member, and by nobody else.
"""

import re

from django.db import transaction
from django.test import Client
from django.urls import get_resolver

from tests.support.furnished import PRIVATE, furnish
from tests.support.town import Town

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
ROLES = {"viewer", "inspector", "reviewer", "coordinator"}

PUBLIC = {
    *("health", "login", "logout", "set_language", "api-docs", "api-schema", "public", "join"),
    *("reset-password", "field", "field-worker", "field-manifest", "field-file", "connect"),
    "connect-certificate",
}
READ_BY_COORDINATORS = {
    *("audit", "campaign-check", "dispatch", "imports", "import"),
    *("import-report", "invite", "invitation", "member", "new-record", "new-scenario"),
    *("outbox-import", "people", "policy", "policy-change", "settings", "status", "team"),
    *("api:audit", "api:imports", "api:import", "api:import-options", "api:import-preview"),
    *("api:import-rows", "api:invitations", "api:member", "api:member-access", "api:members"),
    *("api:policy-change", "api:policy-changes", "api:policy-moves", "api:status"),
    *("held-forms", "held-form", "api:held-forms", "api:held-form", "api:undo-import"),
    *("plans", "plan"),
    *("assignment", "scenario-happened", "api:scenario-happened"),
    *("api:failed-jobs", "exchange", "exchange-file", "api:exchange-file"),
    *("webhooks", "webhook", "api:webhooks", "api:webhook", "api:webhook-deliveries"),
}
READ_BY_INSPECTORS = {
    "building-retire",
    "api:field-setup",
    "api:field-worklist",
    "api:field-buildings",
}
WRITTEN_BY_INSPECTORS = {
    *("building-retire", "building-restore", "api:retirement", "api:restoration"),
    *("stage-undo", "api:stage-undo"),
    *("building-posting", "building-stage", "check", "retry-check", "api:inspections"),
    *("api:checks", "api:retry-check", "api:postings"),
    *("api:queued-posting", "api:stages"),
}
UNDONE_BY_ITS_AUTHOR = {"withdrawal", "posting-undo", "api:withdrawal", "api:posting-undo"}
WRITTEN_BY_ITS_INSPECTOR = {"api:photo", "api:photos"}
WRITTEN_BY_REVIEWERS = {
    "unmerge",
    "api:unmerge",
    "review-building",
    "merge",
    "api:decisions",
    "api:merges",
}


# The inspector added the furnished building.
FOR_WHOEVER_ADDED_IT = {"building-details", "api:building-details"}


def allowed_roles(name, method):
    if name in UNDONE_BY_ITS_AUTHOR:
        return {"inspector", "reviewer"}
    if name in ("decision-undo", "api:decision-undo"):
        return {"reviewer"}
    if name in FOR_WHOEVER_ADDED_IT:
        return {"inspector", "coordinator"}
    if method == "GET":
        if name in {"merge", "unmerge"}:
            return {"reviewer"}
        if name in READ_BY_COORDINATORS:
            return {"coordinator"}
        return ROLES - {"viewer"} if name in READ_BY_INSPECTORS else ROLES
    if name in WRITTEN_BY_ITS_INSPECTOR:
        return {"inspector"}
    if name in WRITTEN_BY_REVIEWERS:
        return {"reviewer"}
    return ROLES - {"viewer"} if name in WRITTEN_BY_INSPECTORS else {"coordinator"}


def routes():
    for entry in get_resolver().url_patterns:
        if hasattr(entry, "url_patterns"):
            for route in entry.url_patterns:
                yield f"api:{route.name}", f"/{entry.pattern}{route.pattern}"
        else:
            yield entry.name, f"/{entry.pattern}"


def address(pattern, things, slug="town"):
    pattern = pattern.replace("<slug:slug>", slug)
    pattern = pattern.replace("invitations/<slug:secret>", f"invitations/{things['join']}")
    return re.sub(r"([\w-]+)/<[^>]+>", lambda part: f"{part[1]}/{things[part[1]]}", pattern)


def call(client, method, url):
    """Undone afterwards, so that each call meets the same campaign."""
    with transaction.atomic():
        kind = "application/json" if "/api/v1/" in url else "application/x-www-form-urlencoded"
        answer = client.generic(method, url, "{}" if method != "GET" else "", content_type=kind)
        answer.body = answer.getvalue()
        transaction.set_rollback(True)
    return answer


def is_sent_to_sign_in(answer):
    return answer.status_code == 401 or answer.get("Location", "").startswith("/accounts/login/")


def test_each_role_may_do_exactly_what_is_intended(town):
    things, faults, tried = furnish(town), [], 0
    clients = {role: town.client(role) for role in ROLES}
    for name, pattern in routes():
        if "<slug:slug>" not in pattern:
            continue
        for method in METHODS:
            statuses = {
                role: call(client, method, address(pattern, things)).status_code
                for role, client in clients.items()
            }
            if set(statuses.values()) <= {403, 405} and 405 in statuses.values():
                continue
            tried += 1
            let_in = {role for role, status in statuses.items() if status != 403}
            worked = all(statuses[role] < 500 and statuses[role] != 404 for role in let_in)
            if let_in != allowed_roles(name, method) or not worked:
                faults.append((name, method, statuses))
    assert faults == []
    assert tried > 150


def test_another_campaigns_member_reaches_nothing_by_either_campaigns_address(town):
    things, faults = furnish(town), []
    other = Town("other")
    other.user("coordinator").memberships.update(also_reviews=True)
    outsider = other.client("coordinator")
    for name, pattern in routes():
        names_a_thing = re.search(r"<(uuid|int):|:secret>", pattern) and name not in PUBLIC
        urls = {address(pattern, things, "other")} if names_a_thing else set()
        if "<slug:slug>" in pattern:
            urls.add(address(pattern, things))
        for url in urls:
            for method in METHODS:
                answer = call(outsider, method, url)
                # An empty body may be refused before the thing is looked for.
                refusals = {404, 405} if method == "GET" or "/town/" in url else {400, 404, 405}
                if answer.status_code not in refusals or PRIVATE.encode() in answer.body:
                    faults.append((method, url, answer.status_code))
    assert faults == []


def test_someone_signed_out_reaches_only_what_is_public(town):
    things, faults = furnish(town) | {"app": "release"}, []
    for name, pattern in routes():
        url = address(pattern, things).replace("<path:name>", "main.js")
        for method in METHODS if name not in PUBLIC else ["GET"]:
            answer = call(Client(), method, url)
            kept_out = is_sent_to_sign_in(answer) or answer.status_code == 405
            fine = answer.status_code < 500 if name in PUBLIC else kept_out
            if not fine or PRIVATE.encode() in answer.body:
                faults.append((method, url, answer.status_code))
    assert faults == []
