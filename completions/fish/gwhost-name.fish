# Made by: gwhost-name --completion fish
complete -c gwhost-name -f
complete -c gwhost-name -l output -s o -x -a 'table tsv json' -d 'the format'
complete -c gwhost-name -l profile -x -a 'gateway precise host dns cert all' -d 'whose rules'
complete -c gwhost-name -l strict -d 'a risky name fails too'
complete -c gwhost-name -l to-ascii -d 'only convert to the ASCII (xn--) form'
complete -c gwhost-name -l to-unicode -d 'only convert to the Unicode form'
complete -c gwhost-name -l color -x -a 'auto always never' -d 'use colour'
complete -c gwhost-name -l quiet -s q -d 'leave only the exit status and errors'
complete -c gwhost-name -l completion -x -a 'bash zsh fish' -d 'print a completion script'
complete -c gwhost-name -l help -s h -d 'show this help'
complete -c gwhost-name -l version -d 'show the version'
