//! The files that a program has open.
//!
//! As the Haskell Report asks, a regular file has either one writer or any number of readers.

use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, SeekFrom, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustix::io::Errno;

use super::{BUFFER, STDERR};

// The constructors of `IOMode`.
const READ: i64 = 0;
const WRITE: i64 = 1;
const APPEND: i64 = 2;
const READ_WRITE: i64 = 3;

/// Which files a program may open.
pub enum Access {
    Everywhere,
    /// Those under a folder, whose path is canonical. It serves as the current folder too.
    Under(PathBuf),
    Nowhere,
}

impl Access {
    /// The path to open for the one that a program gave.
    pub fn admit(&self, path: PathBuf) -> io::Result<PathBuf> {
        let folder = match self {
            Access::Everywhere => return Ok(path),
            Access::Under(folder) => folder,
            Access::Nowhere => return Err(Errno::ACCESS.into()),
        };
        // The file may be about to be made, so it is judged by as much of its path as exists. A
        // program can make no links, and one that leads nowhere has no canonical path.
        let path = folder.join(path);
        let existing = path.ancestors().find(|it| it.symlink_metadata().is_ok());
        match existing.map(Path::canonicalize) {
            Some(Ok(real)) if real.starts_with(folder) => Ok(path),
            _ => Err(Errno::ACCESS.into()),
        }
    }
}

#[derive(Default)]
pub struct Files {
    open: BTreeMap<i64, OpenFile>,
    /// No descriptor is given twice, so a closed handle never reaches another's file.
    opened: i64,
}

/// At most one of its two buffers holds anything.
pub struct OpenFile {
    path: PathBuf,
    reader: BufReader<File>,
    unwritten: Vec<u8>,
    /// The device and inode, if it is a regular file.
    identity: Option<(u64, u64)>,
    writable: bool,
}

impl Files {
    pub fn open(&mut self, path: &Path, mode: i64) -> io::Result<i64> {
        let writable = mode != READ;
        // It is emptied only once the lock is known to be free.
        let mut options = OpenOptions::new();
        options.read(mode == READ || mode == READ_WRITE);
        options.write(writable).create(writable).truncate(false);
        let file = options.append(mode == APPEND).open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::new(ErrorKind::IsADirectory, "is a directory"));
        }
        let identity = metadata.is_file().then(|| (metadata.dev(), metadata.ino()));
        if identity.is_some() {
            let mut others = self.open.values();
            if others.any(|other| other.identity == identity && (writable || other.writable)) {
                return Err(io::Error::new(ErrorKind::ResourceBusy, "file is locked"));
            }
            if mode == WRITE {
                file.set_len(0)?;
            }
        }
        self.opened += 1;
        let descriptor = STDERR + self.opened;
        let file = OpenFile {
            path: path.into(),
            reader: BufReader::new(file),
            unwritten: Vec::new(),
            identity,
            writable,
        };
        self.open.insert(descriptor, file);
        Ok(descriptor)
    }

    pub fn get(&mut self, descriptor: i64) -> io::Result<&mut OpenFile> {
        Ok(self.open.get_mut(&descriptor).ok_or(Errno::BADF)?)
    }

    pub fn close(&mut self, descriptor: i64) -> io::Result<()> {
        self.open.remove(&descriptor).ok_or(Errno::BADF)?.flush()
    }

    /// Closes every file, and reports the first that could not be written.
    pub fn close_all(&mut self) -> io::Result<()> {
        self.close_except(|_| false)
    }

    /// Like `close_all`, but the files that are to be kept are only written out.
    pub fn close_except(&mut self, keep: impl Fn(i64) -> bool) -> io::Result<()> {
        let outcomes = self.open.values_mut().map(|file| {
            file.flush().map_err(|error| {
                let message = format!("cannot write {}: {error}", file.path.display());
                io::Error::new(error.kind(), message)
            })
        });
        let outcomes: Vec<_> = outcomes.collect();
        self.open.retain(|&descriptor, _| keep(descriptor));
        outcomes.into_iter().collect()
    }
}

fn offset(value: i64) -> io::Result<u64> {
    Ok(u64::try_from(value).or(Err(Errno::INVAL))?)
}

impl OpenFile {
    pub fn file(&self) -> &File {
        self.reader.get_ref()
    }

    pub fn buffered(&self) -> usize {
        self.reader.buffer().len()
    }

    pub fn read(&mut self) -> io::Result<Option<u8>> {
        self.flush()?;
        let byte = self.reader.fill_buf()?.first().copied();
        self.reader.consume(byte.is_some().into());
        Ok(byte)
    }

    pub fn write(&mut self, byte: u8) -> io::Result<()> {
        self.forget_input()?;
        self.unwritten.push(byte);
        if self.unwritten.len() >= BUFFER {
            self.flush()?;
        }
        Ok(())
    }

    /// Goes back over what has been read ahead.
    fn forget_input(&mut self) -> io::Result<()> {
        if self.buffered() > 0 && self.identity.is_some() {
            let position = self.reader.stream_position()?;
            self.reader.seek(SeekFrom::Start(position))?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let written = self.file().write_all(&self.unwritten);
        self.unwritten.clear();
        written
    }

    pub fn position(&mut self) -> io::Result<u64> {
        self.flush()?;
        self.reader.stream_position()
    }

    pub fn seek(&mut self, position: i64) -> io::Result<()> {
        self.flush()?;
        (self.reader.seek(SeekFrom::Start(offset(position)?))).map(drop)
    }

    /// Only a regular file has one.
    pub fn size(&mut self) -> io::Result<Option<u64>> {
        self.flush()?;
        let length = self.file().metadata()?.len();
        Ok(self.identity.map(|_| length))
    }

    pub fn resize(&mut self, size: i64) -> io::Result<()> {
        self.flush()?;
        self.forget_input()?;
        self.file().set_len(offset(size)?)
    }
}
