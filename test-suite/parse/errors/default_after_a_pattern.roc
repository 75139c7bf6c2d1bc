#: error syntax a field with a default cannot be matched further

area = |{ size: (width, height) ?? (1, 1) }| width * height

main = area({})
