#: prints [Red, Green, Blue]
default = Red

pick : U8 -> [Green, Red]
pick = |n| if n == 0 then default else Green

main = [pick(0), pick(1), Blue]
