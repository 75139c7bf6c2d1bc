//! Shows downloads on standard error, if that is a terminal.

use std::cell::RefCell;
use std::io::{self, IsTerminal};

use whittle_driver::Progress;
use whittle_report::escaped;

use crate::console::print_error;

/// The cells of a bar.
const WIDTH: u64 = 30;

/// A line that names the package, and under it one that is drawn over as its bytes arrive.
#[derive(Default)]
pub(crate) struct ProgressBar {
    /// What the second line shows, during a download.
    drawn: RefCell<Option<String>>,
}

impl ProgressBar {
    pub(crate) fn show(&self, Progress { url, received, total, has_ended, .. }: Progress<'_>) {
        if !io::stderr().is_terminal() {
            return;
        }
        let old = self.drawn.take().unwrap_or_else(|| {
            print_error(&format!("Downloading {}\n", escaped(&url.to_string())));
            String::new()
        });
        let new = line(received, total);
        if new != old {
            print_error(&format!("\r{new:<0$}", old.len()));
        }
        match has_ended {
            true => print_error("\n"),
            false => *self.drawn.borrow_mut() = Some(new),
        }
    }
}

fn line(received: u64, total: Option<u64>) -> String {
    let kibibytes = |bytes: u64| bytes.div_ceil(1024);
    match total.filter(|&total| total >= received.max(1)) {
        Some(total) => {
            let full = "#".repeat((received * WIDTH / total) as usize);
            let (percent, width) = (received * 100 / total, WIDTH as usize);
            format!("[{full:-<width$}] {percent:3}% of {} KiB", kibibytes(total))
        }
        None => format!("{} KiB", kibibytes(received)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_a_bar_only_if_the_size_is_known() {
        assert_eq!(line(1024, Some(3072)), "[##########--------------------]  33% of 3 KiB");
        assert_eq!([line(1025, None), line(0, Some(0))], ["2 KiB", "0 KiB"]);
    }
}
