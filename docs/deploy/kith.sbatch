#!/bin/sh
# Spreads a testbed over the tasks of a job, until the job is cancelled or out of time:
#     sbatch --ntasks 3 kith.sbatch KITH TOPOLOGY KEY DATA
# Every machine must see these four paths. KITH is the launcher, and must have been built.
#SBATCH --job-name kith
#SBATCH --time 60
set -eu

export KITH="$1" TOPOLOGY="$2" KEY="$3" DATA="$4" PORT="${PORT:-7000}"
FIRST=$(scontrol show hostnames "$SLURM_JOB_NODELIST" | head -n 1)
export FIRST

echo "when all $SLURM_NTASKS slices are ready: $KITH shell --connect $FIRST:$PORT --key $KEY"

# The single quotes leave each task to fill in its own number and machine.
srun --label sh -c 'exec "$KITH" node --topology "$TOPOLOGY" --slice "$SLURM_PROCID/$SLURM_NTASKS" \
    --listen "0.0.0.0:$PORT" --advertise "$SLURMD_NODENAME:$PORT" --join "$FIRST:$PORT" --key "$KEY" --data "$DATA"'
