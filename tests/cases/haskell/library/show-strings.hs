-- An escape is set off from text that would extend it.
main :: IO ()
main = do
  print "\SO\&H \SOH \1234\&5 \1234x \DEL \" ' \\"
  print ['\0' .. ' ']
  print ('\'', '"', '\n', '\200', [""])
