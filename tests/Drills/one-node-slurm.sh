#!/bin/sh
# Runs Slurm on one node, with its state in DIR, until it is killed. It needs network, mount and UTS namespaces of its own.
# usage: one-node-slurm.sh DIR
set -eu
folder=$1
mkdir -p "$folder/state" "$folder/spool"

hostname node1
ip link set lo up
ip link add eth0 up type veth peer name eth1
ip link set eth1 up
ip address add 192.0.2.1/24 dev eth0
printf '127.0.0.1 localhost\n192.0.2.1 node1\n' >"$folder/hosts"
mount --bind "$folder/hosts" /etc/hosts

mungekey --create --keyfile "$folder/munge.key"
munged --force --key-file "$folder/munge.key" --socket "$folder/munge.socket" --pid-file "$folder/munge.pid" \
  --log-file "$folder/munge.log" --seed-file "$folder/munge.seed"

export SLURM_CONF="$folder/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=node1
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
ReturnToService=2
SlurmdParameters=config_overrides
NodeName=node1 CPUs=2
PartitionName=all Nodes=node1 Default=YES
END
slurmctld -D &
slurmd -D &
until [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; do sleep 1; done
echo "Slurm is up"
wait
