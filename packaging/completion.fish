# Fish completion for Sightline. The program itself says what can come next.

function __sightline_choices
    set -l words (commandline --current-process --tokenize --cut-at-cursor)
    set -l typed (commandline --current-token --cut-at-cursor)
    set -l program (string replace --regex '^~' $HOME -- $words[1])
    for line in ($program --complete $words[2..] "$typed" 2>/dev/null)
        if test "$line" = :files
            # A command that has no completions gets fish's own list of files.
            complete --do-complete "__sightline_files $typed"
        else
            printf '%s\n' $line
        end
    end
end

complete --command sightline --no-files --arguments '(__sightline_choices)'
