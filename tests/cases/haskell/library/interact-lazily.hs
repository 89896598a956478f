-- The answer needs only the first lines.
main :: IO ()
main = interact (unlines . map reverse . takeWhile (/= "stop") . lines)
