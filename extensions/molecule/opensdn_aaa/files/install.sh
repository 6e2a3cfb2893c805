#!/usr/bin/env bash
# Makes a disposable host a packaged controller in no-auth mode, whose config API is the stand-in.
#   install.sh CHECKOUT PORT KEYSTONE_URL     the admin's password is on standard input
set -euo pipefail
test -e /etc/ssh/disposable_key
checkout=$1 port=$2 keystone=$3
read -r password

mkdir /etc/contrail
cd /etc/contrail
cat >contrail-api.conf <<END
[DEFAULTS]
listen_port = $port
# Set by the installer.
multi_tenancy = False
rabbit_password = file-secret
END
cat >contrail-keystone-auth.conf <<END
[KEYSTONE]
auth_url = $keystone
admin_user = admin
admin_password = $password
admin_tenant_name = admin
END
printf '[DEFAULTS]\r\n# Caf\xe9\r\npartitions = 30' >contrail-analytics-api.conf
printf '[SCHEDULER]\naaa_mode = no-auth\n' >/etc/svc-monitor.conf
ln -s ../svc-monitor.conf contrail-svc-monitor.conf
printf "var auth = {};\nauth.admin_password = 'file-secret';\nmodule.exports = auth;\n" >contrail-webui-userauth.js
chown daemon:adm ./*
chmod 640 ./*
cp -rL /etc/contrail /root/contrail

for name in config analytics webui; do
    printf '#!/bin/sh\necho %s >>/var/log/restarts\n' "$name" >"/etc/init.d/supervisor-$name"
    chmod +x "/etc/init.d/supervisor-$name"
done
cat >>/etc/init.d/supervisor-config <<END
start-stop-daemon --stop --pidfile /run/api.pid --retry KILL/10 --oknodo --quiet
start-stop-daemon --start --pidfile /run/api.pid --make-pidfile --background --output /var/log/api.log \\
    --chdir "$checkout" --startas "$checkout/.dev/venvs/sandbox/bin/python" -- \\
    -m tests.sandbox.opensdn --data-file /var/lib/api.jsonl \\
    --conf-file /etc/contrail/contrail-api.conf --conf-file /etc/contrail/contrail-keystone-auth.conf
END
touch /var/log/restarts
