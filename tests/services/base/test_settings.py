import pytest

from portal.services.base.settings import read_settings
from tests.support.commands import portal


def test_lists_are_separated_by_commas_or_spaces(monkeypatch):
    monkeypatch.setenv("PORTAL_WEBHOOK_NETWORKS", "10.1.0.0/16, fd00::/8 10.2.0.1")
    assert list(map(str, read_settings().webhook_networks)) == ["10.1.0.0/16", "fd00::/8", "10.2.0.1/32"]


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"OIDC_ISSUER": "https://id.example"}, "PORTAL_OIDC_AUDIENCE must be set too"),
        ({"OIDC_ISSUER": "http://id.example", "OIDC_AUDIENCE": "a"}, "PORTAL_OIDC_ISSUER: Use an https"),
        ({"OIDC_ALGORITHMS": "HS256"}, "PORTAL_OIDC_ALGORITHMS"),
        ({"SMTP_HOST": "mail.example"}, "PORTAL_SMTP_SENDER must be set too"),
        ({"SMTP_SENDER": "nobody"}, "PORTAL_SMTP_SENDER"),
        ({"SMTP_PORT": "0"}, "PORTAL_SMTP_PORT"),
        ({"WEBHOOK_NETWORKS": "office"}, "PORTAL_WEBHOOK_NETWORKS"),
        ({"SECRET_KEYS": "a-password"}, "PORTAL_SECRET_KEYS"),
    ],
)
def test_a_wrong_setting_is_named_and_nothing_starts(tmp_path, settings, named):
    env = {f"PORTAL_{name}": value for name, value in settings.items()}
    result = portal(
        "create-admin", "a@test.example", "--database", f"sqlite:///{tmp_path}/a.sqlite3", env=env
    )
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert named in result.stderr
