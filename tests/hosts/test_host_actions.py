"""What the roles and the switch modules share, on the oldest ansible-core."""

import subprocess

from tests.hosts.playbooks import play
from tests.hosts.switch_support import HASH

PLAYBOOK = """
- hosts: all
  gather_facts: false
  vars:
    opensdn_aaa_restart: false
    opensdn_aaa_config_dir: ~/contrail
    opensdn_aaa_credentials:
      username: opensdn
      password: {secret}
    openswitch_rbac_users:
    - name: admin
      password: {secret}
  roles: [netaccess.rbac.opensdn_aaa, netaccess.rbac.openswitch_rbac]
  tasks:
  - netaccess.rbac.switch_user_role:
      name: netop
      password: {secret}
"""


def test_a_path_from_the_home_and_a_password_from_an_inline_vault_are_taken(host):
    host.run("mkdir ~/contrail; echo [KEYSTONE] >~/contrail/contrail-api.conf")
    (host.folder / "passphrase").write_text("passphrase")
    vault = ("--vault-password-file", str(host.folder / "passphrase"))
    encrypted = subprocess.run(
        ["ansible-vault", "encrypt_string", *vault], input=HASH, capture_output=True, text=True, check=True
    )
    playbook = host.folder / "vaulted.yml"
    playbook.write_text(PLAYBOOK.format(secret=encrypted.stdout.strip()))

    done = play(host, playbook, *vault, "-vvv", "--diff", venv="oldest")
    assert done.returncode == 0, done.stdout[-3000:]
    assert HASH[-20:] not in done.stdout
    assert host.run("cat ~/contrail/contrail-api.conf; getent shadow admin netop").stdout.count(HASH) == 3
