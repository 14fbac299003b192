# shellcheck shell=bash
# Completion for bash, and for zsh after bashcompinit. It asks the command, so it is never out of date.

_marchwind() {
    local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local words
    if ((COMP_CWORD == 1)); then
        words=$("$program" --help | awk '/^  [a-z]/ { print $1 }')
    elif [[ $word == -* ]]; then
        words="--help $("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | awk '/^  -/ { print $1 }')"
    else
        words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            awk -v option="$before" '$1 == option && $2 ~ /^[a-z]+(\|[a-z]+)+$/ { gsub(/\|/, " ", $2); print $2 }')
    fi
    # shellcheck disable=SC2207 # The words hold no spaces, and zsh has no mapfile.
    COMPREPLY=($(compgen -W "$words" -- "$word"))
}

complete -o default -F _marchwind marchwind
