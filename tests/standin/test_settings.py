"""Config files are read as the real server reads them."""

import configparser

import pytest

from tests.sandbox.opensdn.settings import Settings


def read(folder, *texts):
    paths = [folder / f"{number}.conf" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    return Settings.read(paths)


@pytest.mark.parametrize(
    ("text", "mode"),
    [
        ("[DEFAULTS]\n", "cloud-admin"),
        ("[DEFAULTS]\naaa_mode = rbac\n", "rbac"),
        ("[DEFAULTS]\r\nAAA_MODE: rbac\r\n", "rbac"),
        ("[DEFAULTS]\naaa_mode = no-auth\n[DEFAULTS]\naaa_mode = rbac", "rbac"),
        ("[DEFAULTS]\naaa_mode = no_auth\n", "cloud-admin"),
        ("[DEFAULTS]\naaa_mode = rbac # on\n", "cloud-admin"),
        ("[DEFAULTS]\nmulti_tenancy = False\n", "no-auth"),
        ("[DEFAULTS]\nmulti_tenancy = True\n", "cloud-admin"),
        ("[DEFAULTS]\nmulti_tenancy = False\naaa_mode = rbac\n", "rbac"),
        ("[DEFAULTS]\nmulti_tenancy = False\naaa_mode = typo\n", "cloud-admin"),
        ("[DEFAULT]\naaa_mode = rbac\n", "cloud-admin"),
        ("[DEFAULT]\nmulti_tenancy = False\n[DEFAULTS]\n", "no-auth"),
    ],
)
def test_the_mode_follows_from_the_file(tmp_path, text, mode):
    assert read(tmp_path, text).aaa_mode == mode


def test_the_second_file_wins_and_a_doubled_percent_is_one(tmp_path):
    second = "[DEFAULTS]\ncloud_admin_role = b\n[KEYSTONE]\nadmin_password = 5%%\n"
    settings = read(tmp_path, "[DEFAULTS]\ncloud_admin_role = a\n", second)
    assert (settings.cloud_admin_role, settings.keystone["admin_password"]) == ("b", "5%")


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("[KEYSTONE]\nadmin_password = 5%\n", configparser.InterpolationSyntaxError),
        ("[DEFAULTS]\naaa_mode = rbac\nmulti_tenancy =\n", ValueError),
        ("[DEFAULTS]\nmulti_tenancy = None\n", ValueError),
        ("\ufeff[DEFAULTS]\n", configparser.MissingSectionHeaderError),
    ],
)
def test_what_stops_the_real_server_stops_the_stand_in(tmp_path, text, error):
    with pytest.raises(error):
        read(tmp_path, text)
