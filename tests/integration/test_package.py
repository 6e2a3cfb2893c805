"""The collection as users install it, with nothing but its runtime needs, outside the checkout."""

import subprocess
import tarfile

import pytest

from devtools import envs
from tests.support.playing import task
from tests.support.world import rule


def galaxy(folder, *arguments):
    env = envs.environ("newest") | {"ANSIBLE_COLLECTIONS_PATH": str(folder / "installed"), "PYTHONPATH": ""}
    done = subprocess.run(
        ["ansible-galaxy", "collection", *arguments],
        cwd=folder,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    galaxy(folder, "build", str(envs.ROOT))
    return next(folder.glob("netaccess-rbac-*.tar.gz"))


def test_the_archive_holds_what_users_need_and_no_test_equipment(archive):
    with tarfile.open(archive) as opened:
        names = opened.getnames()
    shipped = "CHANGELOG.md COPYING FILES.json MANIFEST.json README.md changelogs docs examples meta playbooks plugins"
    assert {name.split("/")[0] for name in names} == {*shipped.split(), "requirements.txt", "roles"}
    assert {"meta/runtime.yml", "meta/execution-environment.yml", "changelogs/changelog.yaml"} <= set(names)
    assert not [name for name in names if "__pycache__" in name]


@pytest.mark.parametrize("source", ["archive", "git"])
def test_the_installed_collection_applies_a_policy(play, world, archive, source):
    galaxy(play.folder, "install", str(archive) if source == "archive" else f"git+{envs.ROOT.as_uri()}")
    assert not (play.folder / "installed/ansible_collections/netaccess/rbac/tests").exists()
    web = world.project()
    policy = {"api_access_lists": [{"project": web.name, "rules": ["tag member:R"]}]}
    run = play.apply(policy, env={"ANSIBLE_COLLECTIONS_PATH": str(play.folder / "installed")})
    assert run.changed == [True]
    assert str(envs.COLLECTIONS) not in run.output
    assert world.stored(web.fq_name) == [rule("tag member:R")]


def test_a_missing_library_gives_ansibles_usual_message(play):
    bare = {"vars": {"ansible_python_interpreter": str(envs.venv("installer") / "bin/python")}}
    run = play(task("api_access_list", bare, scope="global"), task("access_export", bare))
    run.fails_with(*[r"Failed to import the required Python library \((requests|keystoneauth1)\)"] * 2)
