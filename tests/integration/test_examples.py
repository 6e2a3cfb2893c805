"""The examples in ansible-doc, in the README and in the docs are run as they are printed."""

import importlib
import re

import yaml

from devtools.envs import ROOT
from tests.sandbox.example import furnish, open_web_to_members

# The pages about hosts have their examples run in tests/hosts.
PAGES = ["README.md", "docs/policy.md", "docs/decisions.md", "docs/audit.md", "docs/migrating.md"]


def test_the_examples_of_every_api_module_and_filter_run(fresh):
    world, play = fresh
    furnish(world.admin)
    names = yaml.safe_load((ROOT / "meta/runtime.yml").read_text())["action_groups"]["api"]
    modules = [importlib.import_module(f"ansible_collections.netaccess.rbac.plugins.modules.{name}") for name in names]
    texts = [module.EXAMPLES for module in modules if not module.__name__.rpartition(".")[2].startswith("_")]
    texts += [yaml.safe_load(path.read_text())["EXAMPLES"] for path in sorted(ROOT.glob("plugins/filter/*.yml"))]
    tasks = [step for text in texts for step in yaml.safe_load(text)]
    assert len(play(*tasks).changed) == len(tasks) > 20


def test_the_examples_in_the_docs_run(fresh):
    world, play = fresh
    furnish(world.admin)
    blocks = [
        block for page in PAGES for block in re.findall(r"```yaml\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    ]
    tasks = []
    for example in map(yaml.safe_load, blocks):
        role = {"include_role": {"name": "netaccess.rbac.access"}, "vars": example}
        tasks += example if isinstance(example, list) else [role]
    assert len(play(*tasks).changed) >= len(tasks) >= len(PAGES)


def test_the_preview_in_the_readme_is_the_real_one(fresh):
    world, play = fresh
    furnish(world.admin)
    open_web_to_members(world.admin)
    (printed,) = re.findall(r"```diff\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    run = play.playbook("netaccess.rbac.apply", "-e", f"@{ROOT}/examples/policy.yml", "--check")
    assert printed in re.sub(r"\n+", "\n", run.output)
