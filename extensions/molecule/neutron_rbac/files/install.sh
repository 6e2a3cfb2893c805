#!/usr/bin/env bash
# Makes a disposable host a Debian-style server of the real Neutron, with a double in place of the OpenSDN plugin.
#   install.sh CHECKOUT PORT KEYSTONE_URL     the admin's password is on standard input
set -euo pipefail
test -e /etc/ssh/disposable_key
checkout=$1 port=$2 keystone=$3
venv=$checkout/.dev/venvs/sandbox
read -r password

install -D "$(dirname "$0")/neutron_middleware.py" \
    /opt/plugin/neutron_plugin_contrail/plugins/opencontrail/neutron_middleware.py
install -D -m 640 -o daemon -g adm "$venv/etc/neutron/api-paste.ini" /etc/neutron/site-paste.ini
cd /etc/neutron
echo 'create_router: "!"' >policy.yaml
printf '[APISERVER]\nmulti_tenancy = True\n\n[keystone_authtoken]\nadmin_password = file-secret\n' >ContrailPlugin.ini
cat >neutron.conf <<END
[DEFAULT]
api_paste_config = site-paste.ini
bind_port = $port
core_plugin = ml2
transport_url = fake:/
rpc_workers = 0
state_path = /var/lib/neutron
use_stderr = true
notify_nova_on_port_status_changes = false
notify_nova_on_port_data_changes = false
dhcp_agent_notification = false

[database]
connection = sqlite:////var/lib/neutron/db.sqlite

[ml2]
project_network_types = local

[oslo_concurrency]
lock_path = /var/lib/neutron

[keystone_authtoken]
auth_type = password
auth_url = $keystone
www_authenticate_uri = $keystone
username = admin
password = $password
project_name = admin
user_domain_name = Default
project_domain_name = Default
END
cp -r /etc/neutron /root/neutron

cat >/opt/python <<END
#!/bin/sh
PYTHONPATH="/opt/plugin:$checkout" exec "$venv/bin/python" "\$@"
END
cat >/usr/bin/neutron-server <<END
#!/opt/python
from tests.sandbox.neutron_server import main
main($port, "/var/log/requests")
END
cat >/etc/init.d/neutron-server <<'END'
#!/bin/sh
echo neutron >>/var/log/restarts
export OS_NEUTRON_CONFIG_DIR=/etc/neutron OS_NEUTRON_CONFIG_FILES=neutron.conf
start-stop-daemon --stop --pidfile /run/neutron.pid --retry KILL/10 --oknodo --quiet
rm -f /var/lib/neutron/db.sqlite
start-stop-daemon --start --pidfile /run/neutron.pid --make-pidfile --background --output /var/log/neutron.log \
    --chdir /var/lib/neutron --startas /usr/bin/neutron-server
END
chmod +x /opt/python /usr/bin/neutron-server /etc/init.d/neutron-server
mkdir /var/lib/neutron
touch /var/log/restarts
