{-# LANGUAGE NoImplicitPrelude #-}

-- | Errors of input and output, and the handles that they name.
module Lamella.IOError where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Host
import Lamella.Ix
import Lamella.List
import Lamella.Num
import Lamella.Read
import Lamella.Show
import Lamella.Types

type FilePath = String

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode
  deriving (Eq, Ord, Enum, Ix, Show, Read)

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int)
  deriving (Eq, Ord, Show, Read)

-- | Its name, and whether it is UTF-8 rather than a byte for each character.
data TextEncoding = TextEncoding String Bool

instance Show TextEncoding where
  showsPrec _ (TextEncoding name _) = showString name

data Status = Open | SemiClosed | Closed

data Handle = Handle
  { -- | The host's number for it: 0, 1 and 2 are the standard streams. None is used twice.
    descriptor :: !Int,
    handlePath :: FilePath,
    handleMode :: !IOMode,
    handleStatus :: !(IORef Status),
    handleBuffering :: !(IORef BufferMode),
    -- | Nothing in binary mode.
    handleEncoding :: !(IORef (Maybe TextEncoding)),
    -- | A character that has been looked at and not yet taken.
    handleAhead :: !(IORef (Maybe Int))
  }

instance Eq Handle where
  x == y = descriptor x == descriptor y

instance Show Handle where
  showsPrec _ handle rest = "{handle: " ++ handlePath handle ++ '}' : rest

-- | A kind of error, by its number in 'errorTypeNames', which the host uses too.
newtype IOErrorType = IOErrorType Int deriving (Eq, Ord)

errorTypeNames :: [String]
errorTypeNames =
  [ "already exists",
    "does not exist",
    "resource busy",
    "resource exhausted",
    "end of file",
    "illegal operation",
    "permission denied",
    "user error",
    "resource vanished",
    "invalid argument",
    "inappropriate type",
    "unsupported operation",
    "failed"
  ]

alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType, fullErrorType :: IOErrorType
alreadyExistsErrorType = IOErrorType 0
doesNotExistErrorType = IOErrorType 1
alreadyInUseErrorType = IOErrorType 2
fullErrorType = IOErrorType 3

eofErrorType, illegalOperationErrorType, permissionErrorType, userErrorType :: IOErrorType
eofErrorType = IOErrorType 4
illegalOperationErrorType = IOErrorType 5
permissionErrorType = IOErrorType 6
userErrorType = IOErrorType 7

resourceVanishedErrorType, invalidArgument, inappropriateType, unsupportedOperation :: IOErrorType
resourceVanishedErrorType = IOErrorType 8
invalidArgument = IOErrorType 9
inappropriateType = IOErrorType 10
unsupportedOperation = IOErrorType 11

instance Show IOErrorType where
  showsPrec _ (IOErrorType number) = showString (errorTypeNames !! number)

data IOError = IOError
  { errorType :: IOErrorType,
    errorLocation :: String,
    errorDescription :: String,
    errorHandle :: Maybe Handle,
    errorPath :: Maybe FilePath
  }
  deriving (Eq)

instance Show IOError where
  showsPrec _ (IOError kind location description handle path) =
    subject . prefix location . shows kind . detail
    where
      subject = maybe (maybe id (prefix . show) handle) (\name -> showString (name ++ ": ")) path
      prefix text = if nullList text then id else showString text . showString ": "
      detail = if nullList description then id else showChar ' ' . showParen True (description ++)

userError :: String -> IOError
userError message = IOError userErrorType "" message Nothing Nothing

ioException :: IOError -> Exception
ioException failure = Exception (InputOutput (unsafeCoerce failure)) (show failure)

ioError :: IOError -> IO a
ioError failure = raiseIO (ioException failure)

catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError m handler = catchException m $ \exception -> case exception of
  Exception (InputOutput failure) _ -> handler (unsafeCoerce failure)
  _ -> raiseIO exception

-- | Throws the error that the host has answered with, once it has been given a place.
hostError :: (IOErrorType -> String -> IOError) -> Int -> IO a
hostError place answer
  | answer == -1 = ioError (place unsupportedOperation "")
  | otherwise = receiveText >>= ioError . place (IOErrorType (-2 - answer))

instance MonadFail IO where
  fail message = ioError (userError message)

instance Alternative IO where
  empty = fail "mzero"
  m <|> n = catchIOError m (const n)

instance MonadPlus IO
