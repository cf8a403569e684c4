# Starts OnlyDense from PowerShell, which picks this file before onlydense.cmd.
# PowerShell drops the quotes of "a<=1", and cmd would then read a redirection, so the words go in a variable.
$launcher = Join-Path $PSScriptRoot 'onlydense.cmd'
if ($args.Count -eq 0) {
  & $launcher
  exit $LASTEXITCODE
}
$packed = foreach ($word in $args) {
  # PowerShell has made a list of 1,2,3.
  $text = @(foreach ($item in @($word)) { [string]$item }) -join ','
  '.' + [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($text))
}
$env:ONLYDENSE_WORDS = -join $packed
try {
  & $launcher ONLYDENSE_WORDS
} finally {
  Remove-Item Env:ONLYDENSE_WORDS
}
exit $LASTEXITCODE
