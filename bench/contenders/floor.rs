//! The least that listing or reading a tree can cost on Linux: only the system calls, on all cores,
//! with no sorting and no JS. `floor list|read DIRECTORY SUFFIX` prints the count and the milliseconds.

#[cfg(target_os = "linux")]
fn main() -> std::io::Result<()> {
    use std::ffi::CString;
    use std::io::Result;
    use std::mem::{MaybeUninit, take};
    use std::os::fd::OwnedFd;
    use std::sync::{Arc, Condvar, Mutex, PoisonError};

    use rustix::fs::{self, FileType, Mode, OFlags, RawDir};

    /// A large directory is read in parts, or one core would have it all.
    const FILES_PER_TASK: usize = 256;

    enum Task {
        List(Vec<u8>),
        Read(Arc<OwnedFd>, Vec<CString>),
    }

    let args: Vec<String> = std::env::args().skip(1).collect();
    let [job, root, suffix] = &args[..] else {
        return Err(std::io::Error::other("usage: floor list|read DIRECTORY SUFFIX"));
    };
    let cores = std::thread::available_parallelism()?.get();
    let start = std::time::Instant::now();

    // The tasks to do, and the number that are not done.
    let queue = Mutex::new((vec![Task::List(root.clone().into_bytes())], 1));
    let changed = Condvar::new();
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let read = |directory: &OwnedFd, names: &[CString], contents: &mut [u8]| -> Result<usize> {
        for name in names {
            let file = fs::openat(directory, name, OFlags::RDONLY, Mode::empty())?;
            while rustix::io::read(&file, &mut *contents)? == contents.len() {}
        }
        Ok(names.len())
    };
    let list = |path: &[u8], contents: &mut [u8], tasks: &mut Vec<Task>| -> Result<usize> {
        let directory = Arc::new(fs::open(path, OFlags::DIRECTORY, Mode::empty())?);
        let mut buffer = [MaybeUninit::uninit(); 32 << 10];
        let mut entries = RawDir::new(&*directory, &mut buffer);
        let (mut listed, mut names) = (0, Vec::new());
        while let Some(entry) = entries.next().transpose()? {
            let name = entry.file_name().to_bytes();
            match entry.file_type() {
                _ if name.starts_with(b".") => {}
                FileType::Directory => tasks.push(Task::List([path, b"/", name].concat())),
                FileType::RegularFile if name.ends_with(suffix.as_bytes()) => match &job[..] {
                    "read" => names.push(entry.file_name().into()),
                    _ => listed += 1,
                },
                _ => {}
            }
            if names.len() == FILES_PER_TASK {
                tasks.push(Task::Read(directory.clone(), take(&mut names)));
            }
        }
        Ok(listed + read(&directory, &names, contents)?)
    };
    let work = || {
        let (mut count, mut contents) = (0, vec![0; 1 << 20]);
        loop {
            let waited =
                changed.wait_while(lock(), |(tasks, undone)| tasks.is_empty() && *undone > 0);
            let Some(task) = waited.unwrap_or_else(PoisonError::into_inner).0.pop() else {
                return count;
            };
            let mut tasks = Vec::new();
            let done = match task {
                Task::List(path) => list(&path, &mut contents, &mut tasks),
                Task::Read(directory, names) => read(&directory, &names, &mut contents),
            };
            count += done.unwrap_or(0);
            let mut state = lock();
            state.1 = state.1 + tasks.len() - 1;
            if !tasks.is_empty() || state.1 == 0 {
                changed.notify_all();
            }
            state.0.append(&mut tasks);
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
