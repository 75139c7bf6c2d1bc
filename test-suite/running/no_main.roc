#@ exit 1
#@ snapshot run
mian = 1
