#@ exit 1
#@ snapshot run
import "latin1.bin" as menu : Str

main = menu
