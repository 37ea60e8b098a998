import json
import stat

from tests.support.services import free_port


def test_a_new_installation_sets_itself_up(unused):
    assert json.loads(unused.run("add_campaign", "town", "--json").stdout)["slug"] == "town"
    key = unused.folder / "data/secret-key"
    first_key = key.read_text()
    assert unused.token().startswith("qt_")
    assert (key.read_text(), len(first_key) >= 50) == (first_key, True)
    assert stat.S_IMODE(key.stat().st_mode) == 0o600


def test_bad_input_exits_2_and_says_what_to_do(embedded):
    embedded.run("add_campaign", "town")
    add = ["add_user", "ana", "--role", "viewer", "--campaign"]
    for arguments, environment, cause in [
        (["add_campaign", "town"], {}, "already exists"),
        (["add_campaign", "my town"], {}, "slug"),
        ([*add, "city"], {}, "Campaigns: town"),
        ([*add, "town"], {}, "QUAKETAG_PASSWORD"),
        ([*add, "town"], {"QUAKETAG_PASSWORD": "abc"}, "too short"),
        (["serve", "--port", "70000"], {}, "65535"),
        (["serve", "--port", free_port()], {"DATABASE_URL": "mysql://x"}, "DATABASE_URL"),
        (["sevre"], {}, "no command"),
    ]:
        done = embedded.run(*arguments, check=False, **environment)
        assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
        assert cause in done.stderr
