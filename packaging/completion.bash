# shellcheck shell=bash
# Commands and options come from the program's own help. Anything else is completed as a file.
_kingpost() {
  local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} words=
  if ((COMP_CWORD == 1)); then
    words="--help --version $(kingpost --help | sed -n '1,/^subcommands/Id; s/^  \([a-z]\+\) .*/\1/p')"
  elif [[ $word == -* ]]; then
    words=$(kingpost "$command" --help 2>/dev/null | grep -o -- '--[a-z0-9-]*' | sort -u)
  elif [[ $command == new ]] && ((COMP_CWORD == 2)); then
    words="excavation basement building gmsh"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _kingpost kingpost
