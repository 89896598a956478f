-- | The program's arguments and environment. The host is asked once; changes stay in the program.
module System.Environment
  ( getArgs, getProgName, withArgs, withProgName,
    getEnvironment, getEnv, lookupEnv, setEnv, unsetEnv,
  )
where

import Lamella.Host
import Lamella.IOError

-- | The texts that a service gives for this number and those after it.
texts :: Service -> Int -> IO [String]
texts service number = do
  answer <- ask service number
  if answer < 0 then return [] else (:) <$> receiveText <*> texts service (number + 1)

-- | The name, and then the arguments.
commandLine :: IORef [String]
commandLine = unsafePerformIO (texts argumentText 0 >>= newIORef)

environment :: IORef [(String, String)]
environment = unsafePerformIO (texts variableText 0 >>= newIORef . map binding)
  where
    binding text = drop 1 <$> break (== '=') text

getArgs :: IO [String]
getArgs = drop 1 <$> readIORef commandLine

getProgName :: IO String
getProgName = concat . take 1 <$> readIORef commandLine

withArgs :: [String] -> IO a -> IO a
withArgs arguments m = getProgName >>= \name -> withCommandLine (name : arguments) m

withProgName :: String -> IO a -> IO a
withProgName name m = getArgs >>= \arguments -> withCommandLine (name : arguments) m

withCommandLine :: [String] -> IO a -> IO a
withCommandLine new m = do
  old <- readIORef commandLine
  writeIORef commandLine new
  m `finally` writeIORef commandLine old

getEnvironment :: IO [(String, String)]
getEnvironment = readIORef environment

lookupEnv :: String -> IO (Maybe String)
lookupEnv name = lookup name <$> getEnvironment

getEnv :: String -> IO String
getEnv name = lookupEnv name >>= maybe (ioError unset) return
  where
    unset = IOError doesNotExistErrorType "getEnv" "no environment variable" Nothing (Just name)

-- | An empty value removes the variable.
setEnv :: String -> String -> IO ()
setEnv name value
  | null name || '=' `elem` name = ioError (IOError invalidArgument "setEnv" "" Nothing Nothing)
  | otherwise = do
      others <- filter ((/= name) . fst) <$> getEnvironment
      writeIORef environment (others ++ [(name, value) | not (null value)])

unsetEnv :: String -> IO ()
unsetEnv name = setEnv name ""
