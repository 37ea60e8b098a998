"""Schemathesis against our own schema: no request may fail the server or leave its description.

QUAKETAG_TEST_EXAMPLES raises the number of requests for each operation.
"""

import json
import os
import re

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.generators import SchemaGenerator
from hypothesis import Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from inspections.people.services.tokens import issue_token
from tests.support.furnished import furnish

EXAMPLES = int(os.environ.get("QUAKETAG_TEST_EXAMPLES", "4"))
schemathesis.serializer.alias("application/zip", "application/octet-stream")


@pytest.fixture
def one_connection():
    """The requests must stay inside the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", list(GenerationMode))
def test_generated_requests_get_a_described_answer(town, one_connection, mode):
    things = furnish(town) | {"campaigns": "town"}
    user = town.user("coordinator")
    user.memberships.update(also_reviews=True)
    # The in-process client does not unpack gzip.
    headers = {
        "Authorization": f"Bearer {issue_token(user=user)[1]}",
        "Accept-Encoding": "identity",
    }
    described = json.dumps(SchemaGenerator().get_schema(public=True), default=str)
    schema = schemathesis.openapi.from_dict(json.loads(described))
    schema.app = get_wsgi_application()
    faults, sent = {}, []

    for operation in (found.ok() for found in schema.get_all_operations()):
        real = re.findall(r"([\w-]+)/\{(\w+)\}", operation.path)
        path = {parameter: str(things[collection]) for collection, parameter in real}
        if mode is GenerationMode.NEGATIVE and not (operation.query or operation.body):
            continue

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(case=operation.as_strategy(generation_mode=mode, path_parameters=path))
        def send(case):
            with transaction.atomic():
                sent.append(case)
                try:
                    answer = case.call(headers=headers)
                    case.validate_response(
                        answer, checks=[not_a_server_error, response_schema_conformance]
                    )
                except BaseException as fault:
                    faults[case.operation.label] = str(fault)[:3000]
                transaction.set_rollback(True)

        send()
    assert not faults, "\n\n".join(f"{label}: {fault}" for label, fault in faults.items())
    assert len(sent) > 100
