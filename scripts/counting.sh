# shellcheck shell=bash
# Counts the tests of a stage for another platform. A failed test does not stop the stage.

passed=0 failed=0 skipped=0

# count_one NAME COMMAND...: the command is one test. Bash ignores "set -e" inside a function
# whose status is tested, so a function runs here in a subshell that stops at its first failure.
count_one() {
    local status
    set +e
    (
        set -e
        "${@:2}"
    )
    status=$?
    set -e
    if ((status == 0)); then
        echo "PASS: $1"
        ((passed += 1))
    else
        echo "FAIL: $1"
        ((failed += 1))
    fi
}

# Prints a line such as "3 passed" for each total of pytest, cmocka or "node --test" in a log.
totals_in() {
    tr -d '\r' <"$1" | sed -En \
        -e 's/^\[  (PASSED|FAILED|SKIPPED) +\] (.*: )?([0-9]+) test\(s\).*/\3 \L\1/p' \
        -e 's/^(#|ℹ) (pass|fail|cancelled|skipped) ([0-9]+)$/\3 \2/p'
    tail -n 1 "$1" | grep -Eo '[0-9]+ (passed|skipped|failed|error)' || true
}

# count COMMAND...: runs a program of tests, and adds up the totals that it prints.
count() {
    local log status=0 number verdict failed_before=$failed all_before=$((passed + skipped))
    log=$(mktemp)
    "$@" 2>&1 | tee "$log" || status=$?
    while read -r number verdict; do
        case $verdict in
        pass*) ((passed += number)) || true ;;
        skipped) ((skipped += number)) || true ;;
        *) ((failed += number)) || true ;;
        esac
    done < <(totals_in "$log")
    rm "$log"
    # A run that crashed, or that found no test, has counted no failure.
    if ((failed == failed_before && (status != 0 || passed + skipped == all_before))); then
        echo "FAIL: $*"
        ((failed += 1))
    fi
}

# report_counts STAGE: the stage's last line, and its status.
report_counts() {
    echo "$1: $passed passed, $failed failed, $skipped skipped"
    ((passed > 0 && failed == 0))
}
