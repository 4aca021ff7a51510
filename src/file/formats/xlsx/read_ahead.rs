//! Inflating a large part on one thread while it is parsed on another.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

const CHUNK: u64 = 256 << 10;
const CHUNKS_AHEAD: usize = 4;

pub fn read_ahead<T>(mut input: impl Read + Send, read: impl FnOnce(&mut dyn BufRead) -> T) -> T {
    let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
    thread::scope(|scope| {
        scope.spawn(move || {
            loop {
                let mut chunk = Vec::with_capacity(CHUNK as usize);
                let length = input.by_ref().take(CHUNK).read_to_end(&mut chunk);
                let is_last = !matches!(length, Ok(1..));
                if sender.send(length.map(|_| chunk)).is_err() || is_last {
                    return;
                }
            }
        });
        // Dropping the receiver ends the other thread, if the reading stops early.
        read(&mut Chunks {
            chunks,
            current: Cursor::default(),
        })
    })
}

struct Chunks {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl BufRead for Chunks {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.current.fill_buf()?.is_empty()
            && let Ok(chunk) = self.chunks.recv()
        {
            self.current = Cursor::new(chunk?);
        }
        self.current.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.current.consume(amount);
    }
}

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.current.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("bad checksum"))
        }
    }

    #[test]
    fn every_byte_arrives_and_so_does_a_failure() {
        let bytes: Vec<u8> = (0..CHUNK * 7 + 5).map(|n| (n % 251) as u8).collect();
        let mut all = Vec::new();
        read_ahead(&bytes[..], |input| input.read_to_end(&mut all)).unwrap();
        assert!(all == bytes);
        let failure = read_ahead(bytes.chain(Broken), |input| input.read_to_end(&mut all));
        assert_eq!(failure.unwrap_err().to_string(), "bad checksum");
        let first = read_ahead(io::repeat(7), |input| input.fill_buf().unwrap()[0]);
        assert_eq!(first, 7);
    }
}
