# Completion of the hic command for fish. Where hic offers nothing, fish offers files.
function __hic_offers
    set -l words (commandline --current-process --tokenize --cut-at-cursor)
    set -l current (commandline --current-token --cut-at-cursor)
    set -l offers ($words[1] --complete $words[2..] "$current" 2>/dev/null)
    string join \n -- $offers
    set -q offers[1]
end
complete --command hic --condition '__hic_offers >/dev/null' --no-files --arguments '(__hic_offers)'
