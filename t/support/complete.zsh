# Prints what a real interactive zsh offers for a command line. Usage: zsh -f complete.zsh FUNCTION_FOLDER LINE
zmodload zsh/zpty
cat >$HOME/zsh-setup <<'END'
fpath=($functions_folder $fpath)
autoload -Uz compinit && compinit -u -d $HOME/zsh-dump
compadd() {
    if [[ ${@[1,(i)(-|--)]} != *-(O|A|D)\ * ]]; then
        local -a offers
        builtin compadd -O offers "$@"
        (( $#offers )) && print -rl -- $offers >>$HOME/zsh-offers
    fi
    builtin compadd "$@"
}
finish() { exit }
zle -N finish
bindkey '^X' finish
print READY
END
: >$HOME/zsh-offers
zpty shell "TERM=dumb functions_folder=${(q)1} zsh -f -i"
zpty -w shell 'source $HOME/zsh-setup'
zpty -r shell seen '*READY*'
zpty -w -n shell "$2"$'\t\C-x'
while zpty -r shell seen; do :; done
cat $HOME/zsh-offers
