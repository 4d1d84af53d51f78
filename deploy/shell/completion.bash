# Bash completion for temblor. It reads the program's own help, and so knows every command.

# Prints the commands that the help on its input lists.
_temblor_commands() {
  awk '
    /^[^ ]/ { listing = $0 ~ /:$/ && $0 !~ /^(Options|Positionals|Examples):/ }
    listing && /^  [a-z]/ { print $1 }'
}

# Prints the word that stands for the value of option $1, in the help on its input.
_temblor_placeholder() {
  awk -v wanted=",$1," '
    /^  -/ && index("," $1 ",", wanted) { sub(/^  /, ""); sub(/  .*/, ""); print $2 }'
}

_temblor() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local command=("${COMP_WORDS[0]/#\~/$HOME}") help word choices placeholder=
  help=$("${command[@]}" --help 2>/dev/null)
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    _temblor_commands <<<"$help" | grep -qxF -e "$word" || break
    command+=("$word")
    help=$("${command[@]}" --help 2>/dev/null)
  done
  [[ $previous != -* ]] || placeholder=$(_temblor_placeholder "$previous" <<<"$help")

  if [[ $placeholder == *'|'* ]]; then
    choices=${placeholder//|/ }
  elif [[ -n $placeholder ]]; then
    choices= # The shell then offers files.
  elif [[ $current == -* ]]; then
    choices=$(awk '/^  -/ { gsub(",", " ", $1); print $1 }' <<<"$help")
  elif [[ ${command[1]} == invite ]]; then
    choices="node gateway viewer operator"
  elif [[ ${command[1]} == new ]]; then
    choices=$("${command[0]}" new 2>/dev/null | awk '/^[a-z]/ { print $1 }')
  elif grep -q '^  SCENE' <<<"$help"; then
    choices=$("${command[0]}" scenes | awk '/^[a-z]/ { print $1 }')
    choices+=" $(compgen -G "$current*.toml")"
  else
    choices=$(_temblor_commands <<<"$help")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _temblor temblor
