#compdef sightline
# Zsh completion for Sightline. The program itself says what can come next.

local line result=1
local -a choices
for line in ${(f)"$(${~words[1]} --complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)"}; do
  # _describe takes CHOICE:MEANING.
  [[ $line == :files ]] || choices+=("${${${line//:/\\:}%$'\t'}/$'\t'/:}")
done

_describe argument choices && result=0
if [[ $line == :files ]]; then
  compset -P '--*='
  _files && result=0
fi
return result
