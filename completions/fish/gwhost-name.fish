# Made by: gwhost-name --completion fish
complete -c gwhost-name -f
complete -c gwhost-name -l output -s o -x -a 'table tsv json' -d 'the output format'
complete -c gwhost-name -l profile -x -a 'gateway precise host dns cert all' -d 'the rules to check against'
complete -c gwhost-name -l strict -d 'exit 1 for a risky name too'
complete -c gwhost-name -l to-ascii -d 'convert to the ASCII (xn--) form instead of checking'
complete -c gwhost-name -l to-unicode -d 'convert to the Unicode form instead of checking'
complete -c gwhost-name -l color -x -a 'auto always never' -d 'when to use colour'
complete -c gwhost-name -l quiet -s q -d 'print only errors'
complete -c gwhost-name -l completion -x -a 'bash zsh fish' -d 'print a completion script'
complete -c gwhost-name -l help -s h -d 'show this help'
complete -c gwhost-name -l version -d 'show the version'
