import http.client
import json
from contextlib import closing

from tests.support.documents import inspection


def test_json_may_be_streamed_without_a_length(embedded):
    embedded.run("add_campaign", "town")
    token = embedded.token(role="coordinator")
    embedded.serve()
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def stream(method, path, body):
        content = json.dumps(body).encode()
        with closing(http.client.HTTPConnection("127.0.0.1", embedded.port, timeout=120)) as server:
            server.request(method, f"/api/v1/{path}", iter([content[:5], content[5:]]), headers)
            answer = server.getresponse()
            return answer.status, json.load(answer)

    red = inspection("red")
    assert stream("POST", "assess/", red["survey"])[1]["tag"] == "red"
    assert stream("POST", "campaigns/town/inspections/", red)[0] == 201
    assert stream("PATCH", "campaigns/town/", {"name": "Old Town"})[1]["name"] == "Old Town"
    assert embedded.settled_summary(token)["tags"]["red"] == 1
