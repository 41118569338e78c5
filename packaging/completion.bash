# shellcheck shell=bash
# Bash completion for Sightline. The program itself says what can come next.

_sightline() {
  # Bash has cut words such as demo:city and --up=z apart, and replaces only what follows the last cut.
  local word words=() joins=false
  for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
    if [[ $word == [:=] && ${#words[@]} -gt 0 ]] || $joins; then words[-1]+=$word; else words+=("$word"); fi
    [[ $word == [:=] ]] && joins=true || joins=false
  done
  local kept=${words[-1]%"${words[-1]##*[:=]}"}
  words[-1]=${words[-1]//[\\\"\']/}

  local choice files=()
  COMPREPLY=()
  while IFS=$'\t' read -r choice _; do
    if [[ $choice == :files ]]; then
      mapfile -t files < <(compgen -f -- "$2")
    else
      COMPREPLY+=("${choice#"$kept"}")
    fi
  done < <("${1/#\~/$HOME}" --complete "${words[@]}" 2>/dev/null)

  if ((${#files[@]})); then
    COMPREPLY+=("${files[@]}")
    compopt -o filenames 2>/dev/null
  fi
  return 0
}

complete -F _sightline sightline
