//! The memory limit of a Linux control group, in version 1 or 2 of their interface.

use std::path::{Path, PathBuf};

pub struct ControlGroup {
    pub limit: usize,
    folder: PathBuf,
    version: &'static Version,
}

struct Version {
    /// Where the memory controller is mounted, below the root of all groups.
    mount: &'static str,
    limits: &'static [&'static str],
    /// The line of `memory.stat` that counts the memory that the kernel cannot take back.
    usage: &'static str,
}

const FIRST: Version = Version {
    mount: "memory",
    limits: &["memory.limit_in_bytes"],
    usage: "total_rss ",
};

const SECOND: Version = Version {
    mount: "",
    limits: &["memory.max", "memory.high"],
    usage: "anon ",
};

impl ControlGroup {
    /// The group with the lowest limit, among those that `membership` names and those above them.
    /// `membership` has the form of `/proc/self/cgroup`.
    pub fn tightest(root: &Path, membership: &str) -> Option<Self> {
        let own = membership.lines().filter_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            let version = match controllers {
                "" => &SECOND,
                _ if controllers.split(',').any(|name| name == "memory") => &FIRST,
                _ => return None,
            };
            Some((version, Path::new(path.trim_start_matches('/'))))
        });
        let groups = own.flat_map(|(version, path)| {
            let folders = path.ancestors().map(|it| root.join(version.mount).join(it));
            folders.filter_map(move |folder| Self::at(folder, version))
        });
        groups.min_by_key(|group| group.limit)
    }

    fn at(folder: PathBuf, version: &'static Version) -> Option<Self> {
        // A group without a limit says `max`, which is no number.
        let read = |name| {
            std::fs::read_to_string(folder.join(name))
                .ok()?
                .trim()
                .parse()
                .ok()
        };
        Some(Self {
            limit: version.limits.iter().filter_map(read).min()?,
            folder,
            version,
        })
    }

    /// What all processes of the group leave of its limit.
    pub fn headroom(&self) -> Option<usize> {
        let figures = std::fs::read_to_string(self.folder.join("memory.stat")).ok()?;
        let mut lines = figures.lines();
        let used = lines.find_map(|line| line.strip_prefix(self.version.usage))?;
        Some(self.limit.saturating_sub(used.trim().parse().ok()?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figures(files: &[(&str, &str)], membership: &str) -> Option<(usize, Option<usize>)> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        ControlGroup::tightest(root.path(), membership).map(|it| (it.limit, it.headroom()))
    }

    #[test]
    fn the_limit_of_a_job_binds_the_tasks_below_it() {
        let files = [
            ("slurm/memory.max", "9000\n"),
            ("slurm/job/memory.max", "max\n"),
            ("slurm/job/memory.high", "1000\n"),
            ("slurm/job/memory.stat", "anon 300\nanon_thp 7\nfile 600\n"),
            ("slurm/job/task/memory.max", "max\n"),
        ];
        assert_eq!(
            figures(&files, "0::/slurm/job/task\n"),
            Some((1000, Some(700)))
        );
        assert_eq!(figures(&files, "0::/other\n"), None);
    }

    #[test]
    fn a_container_has_its_limit_at_the_root_of_the_first_version() {
        let files = [
            ("memory/memory.limit_in_bytes", "2000\n"),
            ("memory/memory.stat", "rss 1\ntotal_rss 500\n"),
        ];
        let membership = "5:cpu:/\n4:memory,hugetlb:/docker/1f\n0::/\n";
        assert_eq!(figures(&files, membership), Some((2000, Some(1500))));
    }
}
