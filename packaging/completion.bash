# Completion of nlgf-rules for bash, and for zsh after bashcompinit. The options come from --help.
_nlgf_rules() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local choices='^--(format|dialect|expander|gauge)$'
  local command='' words='' home IFS=$' \t\n'
  case ${COMP_WORDS[1]} in diff | verify | amplitude) ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]} ;; esac

  if [[ $word == -* ]]; then
    words=$("$program" ${command:+"$command"} --help | sed -n 's/^  \(-.,\)\{0,1\}\(--[a-z-]*\).*/\2/p')
  elif [[ $before =~ $choices ]]; then
    words=$("$program" ${command:+"$command"} --help | tr -d '\n,' |
      sed -n "s/.*  $before NAME[^(]*(\([^)]*\)).*/\1/p")
  elif [[ $before != -o && $before != --output && $word != */* ]]; then
    ((COMP_CWORD == 1)) && words="diff verify amplitude"
    home=$(dirname "$(readlink -f "$(command -v "$program")")")
    words+=" $({ command ls "$home/models" || command ls "$home/../share/nlgf-rules/models"; } 2>/dev/null)"
  fi

  # shellcheck disable=SC2207
  COMPREPLY=($(compgen -W "$words" -- "$word" || true))
  if [[ $word != -* && ! $before =~ $choices ]]; then
    IFS=$'\n'
    # shellcheck disable=SC2207
    COMPREPLY+=($(compgen -f -- "$word" || true))
  fi
}
complete -o filenames -F _nlgf_rules nlgf-rules
