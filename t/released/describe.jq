# What scripts can rely on in a JSON output, one fact a line. PATH has [] for the items of a list.
#   PATH key KEY     every object there has the key
#   PATH some KEY    at least one has it
#   PATH word WORD   the word occurs there
def spelt: map(if type == "number" then "[]" else "." + . end) | add // ".";
. as $top
| [[], paths | . as $path | {path: spelt, value: ($top | getpath($path))}]
| group_by(.path)[]
| .[0].path as $path
| map(.value)
| (map(objects) | . as $objects | map(keys[]) | unique[] | . as $key
   | "\($path) some \(.)", (select($objects | all(has($key))) | "\($path) key \(.)")),
  (map(strings) | unique[] | select(test("^[A-Za-z0-9.-]+$")) | "\($path) word \(.)")
