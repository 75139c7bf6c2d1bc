#@ snapshot parse canonicalize
import "greeting.txt" as greeting : Str

numbers = (1_000, 0xff, 0b101u8, 2.5, 1e3f32, 'a')

texts = ("tab\t", "${greeting}!")

block =
    """
    two
      lines
    """

collections = { list: [1, 2], tuple: (Bare, Wrapping(1)), unit: {} }
