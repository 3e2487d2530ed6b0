//! The least that listing or reading a tree can cost on Linux: only the system calls, on all cores,
//! with no sorting and no JS. `floor list|read FOLDER SUFFIX` prints the count and the milliseconds.

#[cfg(target_os = "linux")]
fn main() -> std::io::Result<()> {
    use std::mem::MaybeUninit;
    use std::sync::{Condvar, Mutex, PoisonError};

    use rustix::fs::{self, FileType, Mode, OFlags, RawDir};

    let args: Vec<String> = std::env::args().skip(1).collect();
    let [job, root, suffix] = &args[..] else {
        return Err(std::io::Error::other("usage: floor list|read FOLDER SUFFIX"));
    };
    let cores = std::thread::available_parallelism()?.get();
    let start = std::time::Instant::now();

    // The folders to do, and the number that are not done.
    let queue = Mutex::new((vec![root.clone().into_bytes()], 1));
    let changed = Condvar::new();
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let scan = |path: &[u8],
                contents: &mut [u8],
                folders: &mut Vec<Vec<u8>>|
     -> std::io::Result<usize> {
        let folder = fs::open(path, OFlags::DIRECTORY, Mode::empty())?;
        let mut buffer = [MaybeUninit::uninit(); 32 << 10];
        let mut entries = RawDir::new(&folder, &mut buffer);
        let mut count = 0;
        while let Some(entry) = entries.next().transpose()? {
            let name = entry.file_name().to_bytes();
            match entry.file_type() {
                _ if name.starts_with(b".") => {}
                FileType::Directory => folders.push([path, b"/", name].concat()),
                FileType::RegularFile if name.ends_with(suffix.as_bytes()) => {
                    count += 1;
                    if job == "read" {
                        let file =
                            fs::openat(&folder, entry.file_name(), OFlags::RDONLY, Mode::empty())?;
                        while rustix::io::read(&file, &mut *contents)? == contents.len() {}
                    }
                }
                _ => {}
            }
        }
        Ok(count)
    };
    let work = || {
        let (mut count, mut contents) = (0, vec![0; 1 << 20]);
        loop {
            let waited =
                changed.wait_while(lock(), |(folders, undone)| folders.is_empty() && *undone > 0);
            let Some(path) = waited.unwrap_or_else(PoisonError::into_inner).0.pop() else {
                return count;
            };
            let mut folders = Vec::new();
            count += scan(&path, &mut contents, &mut folders).unwrap_or(0);
            let mut state = lock();
            state.1 = state.1 + folders.len() - 1;
            if !folders.is_empty() || state.1 == 0 {
                changed.notify_all();
            }
            state.0.append(&mut folders);
        }
    };
    let count: usize = std::thread::scope(|scope| {
        let threads: Vec<_> = (1..cores).map(|_| scope.spawn(work)).collect();
        work() + threads.into_iter().flat_map(|thread| thread.join()).sum::<usize>()
    });
    println!("{count} {}", start.elapsed().as_secs_f64() * 1e3);
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn main() {
    eprintln!("The floor is measured on Linux only.");
}
