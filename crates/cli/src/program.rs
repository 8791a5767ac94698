//! Running someone's program on one input, within limits.

use anyhow::{Context, Result};
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

/// Output past this is not read.
const MOST_BYTES: u64 = 8 << 20;

/// How a run ended.
pub enum Run {
    Printed {
        output: String,
        /// Processor time where the system tells it, which a busy machine changes little.
        time: Duration,
    },
    Failed(String),
    TimedOut,
}

fn collect(pipe: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.map(|pipe| pipe.take(MOST_BYTES + 1).read_to_end(&mut bytes));
        sender.send(bytes)
    });
    receiver
}

/// Ends the program and, where it has a group of its own, all that it started.
fn end(child: &mut Child) {
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(rustix::process::Pid::from_child(child), rustix::process::Signal::KILL);
    let _ = child.kill();
    let _ = child.wait();
}

/// The processor time of all the programs that have ended.
#[cfg(unix)]
fn time_of_children() -> Option<Duration> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).ok()?;
    Some(Duration::from_micros((usage.user_time() + usage.system_time()).num_microseconds().try_into().ok()?))
}

#[cfg(not(unix))]
fn time_of_children() -> Option<Duration> {
    None
}

/// Runs `words`, the program and its arguments. Only a program that cannot be started is an error.
pub fn run(words: &[String], input: String, limit: Duration) -> Result<Run> {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let time_before = time_of_children();
    let mut child = command.spawn().with_context(|| format!("cannot start {}", words[0]))?;
    let started = Instant::now();
    let stdin = child.stdin.take();
    let out = collect(child.stdout.take());
    let err = collect(child.stderr.take());
    thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));

    let printed = out.recv_timeout(limit).ok();
    let is_endless = printed.as_ref().is_some_and(|bytes| bytes.len() as u64 > MOST_BYTES);
    let mut status = None;
    while status.is_none() && printed.is_some() && !is_endless && started.elapsed() < limit {
        thread::sleep(Duration::from_micros(200));
        status = child.try_wait()?;
    }
    let (Some(status), Some(printed)) = (status, printed) else {
        end(&mut child);
        return Ok(if is_endless {
            Run::Failed(format!("It printed more than {} MiB.", MOST_BYTES >> 20))
        } else {
            Run::TimedOut
        });
    };
    if status.success() {
        let time =
            time_of_children().zip(time_before).map_or(started.elapsed(), |(now, before)| now.saturating_sub(before));
        return Ok(Run::Printed { output: String::from_utf8_lossy(&printed).into(), time });
    }
    let complaint = String::from_utf8_lossy(&err.recv_timeout(limit).unwrap_or_default()).into_owned();
    let last: String = complaint.trim_end().lines().last().unwrap_or_default().chars().take(300).collect();
    Ok(Run::Failed(format!("It ended with {status}. {last}")))
}
