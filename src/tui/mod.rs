pub struct Launch {
    pub path: Option<std::path::PathBuf>,
    pub piped: Option<Vec<u8>>,
    pub settings: crate::prover::Settings,
    pub innermost: bool,
    pub timeout: std::time::Duration,
    pub pins: Vec<String>,
    pub theme: Option<String>,
    pub ascii: bool,
    pub mouse: bool,
}
pub fn run(_: Launch) -> anyhow::Result<()> {
    anyhow::bail!("the explorer is not built yet; use `prove`")
}
