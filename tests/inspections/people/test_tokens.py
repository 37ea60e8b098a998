from rest_framework.test import APIClient

from inspections.models.tokens import Token
from inspections.people.services.tokens import issue_token


def bearing(secret):
    return APIClient(HTTP_AUTHORIZATION=f"Bearer {secret}")


def test_only_a_hash_is_stored(town):
    secret = issue_token(user=town.user("viewer"))[1]
    assert secret[3:] not in str(Token.objects.values().get())
    assert bearing(secret).get(f"{town.api_url}summary/").status_code == 200
    assert bearing(Token.objects.get().sha256).get(f"{town.api_url}summary/").status_code == 401


def test_a_revoked_token_stops_working(town):
    token, secret = issue_token(user=town.user("viewer"))
    url = f"/api/v1/tokens/{token.uuid}/"
    assert town.api("coordinator").delete(url).status_code == 404
    assert bearing(secret).delete(url).status_code == 204
    answer = bearing(secret).get(f"{town.api_url}summary/")
    assert (answer.status_code, answer.json()["error"]["code"]) == (401, "not_signed_in")
    assert answer["WWW-Authenticate"] == "Bearer"


def test_a_closed_accounts_token_stops_working(town):
    client, user = town.api("viewer"), town.user("viewer")
    user.is_active = False
    user.save()
    assert client.get(f"{town.api_url}summary/").status_code == 401
