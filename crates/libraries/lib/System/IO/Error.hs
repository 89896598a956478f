-- | Making, classifying and catching errors of input and output.
module System.IO.Error
  ( IOError, userError, mkIOError, annotateIOError,
    ioError, catchIOError, tryIOError, modifyIOError,

    -- * Kinds of error
    IOErrorType, alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType,
    fullErrorType, eofErrorType, illegalOperationErrorType, permissionErrorType, userErrorType,
    resourceVanishedErrorType,
    isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError, isEOFError,
    isIllegalOperation, isPermissionError, isUserError, isResourceVanishedError,
    isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType, isFullErrorType,
    isEOFErrorType, isIllegalOperationErrorType, isPermissionErrorType, isUserErrorType,
    isResourceVanishedErrorType,

    -- * Attributes
    ioeGetErrorType, ioeGetLocation, ioeGetErrorString, ioeGetHandle, ioeGetFileName,
    ioeSetErrorType, ioeSetLocation, ioeSetErrorString, ioeSetHandle, ioeSetFileName,
  )
where

import Lamella.Base ((<|>))
import Lamella.IOError

mkIOError :: IOErrorType -> String -> Maybe Handle -> Maybe FilePath -> IOError
mkIOError kind location handle path = IOError kind location "" handle path

annotateIOError :: IOError -> String -> Maybe Handle -> Maybe FilePath -> IOError
annotateIOError failure location handle path =
  failure
    { errorLocation = location,
      errorHandle = handle <|> errorHandle failure,
      errorPath = path <|> errorPath failure
    }

tryIOError :: IO a -> IO (Either IOError a)
tryIOError m = catchIOError (Right <$> m) (return . Left)

modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError f m = catchIOError m (ioError . f)

isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType :: IOErrorType -> Bool
isAlreadyExistsErrorType = (== alreadyExistsErrorType)
isDoesNotExistErrorType = (== doesNotExistErrorType)
isAlreadyInUseErrorType = (== alreadyInUseErrorType)

isFullErrorType, isEOFErrorType, isIllegalOperationErrorType :: IOErrorType -> Bool
isFullErrorType = (== fullErrorType)
isEOFErrorType = (== eofErrorType)
isIllegalOperationErrorType = (== illegalOperationErrorType)

isPermissionErrorType, isUserErrorType, isResourceVanishedErrorType :: IOErrorType -> Bool
isPermissionErrorType = (== permissionErrorType)
isUserErrorType = (== userErrorType)
isResourceVanishedErrorType = (== resourceVanishedErrorType)

isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError :: IOError -> Bool
isAlreadyExistsError = isAlreadyExistsErrorType . errorType
isDoesNotExistError = isDoesNotExistErrorType . errorType
isAlreadyInUseError = isAlreadyInUseErrorType . errorType

isFullError, isEOFError, isIllegalOperation :: IOError -> Bool
isFullError = isFullErrorType . errorType
isEOFError = isEOFErrorType . errorType
isIllegalOperation = isIllegalOperationErrorType . errorType

isPermissionError, isUserError, isResourceVanishedError :: IOError -> Bool
isPermissionError = isPermissionErrorType . errorType
isUserError = isUserErrorType . errorType
isResourceVanishedError = isResourceVanishedErrorType . errorType

ioeGetErrorType :: IOError -> IOErrorType
ioeGetErrorType = errorType

ioeGetLocation, ioeGetErrorString :: IOError -> String
ioeGetLocation = errorLocation
ioeGetErrorString failure =
  if isUserError failure then errorDescription failure else show (errorType failure)

ioeGetHandle :: IOError -> Maybe Handle
ioeGetHandle = errorHandle

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName = errorPath

ioeSetErrorType :: IOError -> IOErrorType -> IOError
ioeSetErrorType failure kind = failure {errorType = kind}

ioeSetLocation, ioeSetErrorString, ioeSetFileName :: IOError -> String -> IOError
ioeSetLocation failure location = failure {errorLocation = location}
ioeSetErrorString failure description = failure {errorDescription = description}
ioeSetFileName failure path = failure {errorPath = Just path}

ioeSetHandle :: IOError -> Handle -> IOError
ioeSetHandle failure handle = failure {errorHandle = Just handle}
