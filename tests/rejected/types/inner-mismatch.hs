ages :: [(String, Maybe Int)]
ages = []

heights :: [(String, Maybe Double)]
heights = ages

main = print heights
