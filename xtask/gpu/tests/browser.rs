//! Scripts in pages of headless Chromium.

use std::time::Duration;

use anyhow::Result;
use sameshade_gpu::Browser;

#[test]
fn a_long_and_awkward_string_comes_back_whole() -> Result<()> {
    let script = r#"return '</script>"π\n'.repeat(50000);"#;
    let Some(browser) = Browser::find()? else { return Ok(()) };
    assert_eq!(browser.evaluate(script)?, "</script>\"π\n".repeat(50_000));
    Ok(())
}

#[test]
fn a_throw_and_a_hang_are_errors() -> Result<()> {
    let Some(browser) = Browser::find()? else { return Ok(()) };
    let error = browser.evaluate("throw new RangeError('too far');").unwrap_err();
    assert_eq!(error.to_string(), "the page's script failed: RangeError: too far");
    let impatient = browser.with_timeout(Duration::from_secs(1));
    let error = impatient.evaluate("await new Promise(() => {});").unwrap_err();
    assert!(format!("{error:#}").contains("no reply within 1s"), "{error:#}");
    Ok(())
}
