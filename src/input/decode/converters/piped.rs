//! [`Piped`] lets a reader take the text that a converter writes, without all of it being in memory.

use std::io::{self, BufWriter, Cursor, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

const PIECE_BYTES: usize = 256 << 10;
/// The converter may be this many pieces ahead of the reader, which is about one block of text.
const PIECES_AHEAD: usize = 8;

type Piece = io::Result<Vec<u8>>;

pub struct Piped {
    pieces: Receiver<Piece>,
    piece: Cursor<Vec<u8>>,
}

impl Piped {
    /// Runs `convert` on a thread of its own. That thread ends early if the reader is dropped.
    pub fn new(convert: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static) -> io::Result<Self> {
        let (sender, pieces) = sync_channel(PIECES_AHEAD);
        std::thread::Builder::new().spawn(move || {
            let mut out = BufWriter::with_capacity(PIECE_BYTES, Sending(&sender));
            if let Err(error) = without_panic(|| convert(&mut out).and_then(|()| out.flush())) {
                _ = sender.send(Err(error));
            }
        })?;
        Ok(Self { pieces, piece: Cursor::default() })
    }
}

/// The decoders of some formats panic on a damaged file. That must be reported like any other bad input.
pub fn without_panic<T>(decode: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|_| Err(io::Error::other("the decoder failed")))
}

impl Read for Piped {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.piece.position() == self.piece.get_ref().len() as u64 {
            let Ok(piece) = self.pieces.recv() else { return Ok(0) };
            self.piece = Cursor::new(piece?);
        }
        self.piece.read(buffer)
    }
}

struct Sending<'a>(&'a SyncSender<Piece>);

impl Write for Sending<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(Ok(bytes.to_vec())).map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
