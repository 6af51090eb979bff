# The connection to the generator. Modules write to standard output, so results go through a separate pipe.

function Open-Channel([string]$Name) {
    $pipe = [IO.Pipes.NamedPipeClientStream]::new('.', $Name, 'InOut', 'Asynchronous')
    $pipe.Connect(30000)
    $utf8 = [Text.UTF8Encoding]::new($false)
    $channel = @{ Reader = [IO.StreamReader]::new($pipe, $utf8); Writer = [IO.StreamWriter]::new($pipe, $utf8, 65536) }
    # ConvertTo-Json is several times slower, and a module may replace it.
    if ($PSVersionTable.PSEdition -eq 'Core') {
        $null = [Reflection.Assembly]::Load('Newtonsoft.Json')
        $channel.Json = [Newtonsoft.Json.JsonSerializer]::new()
    }
    else {
        Add-Type -AssemblyName System.Web.Extensions
        $channel.Json = [Web.Script.Serialization.JavaScriptSerializer]@{ MaxJsonLength = [int]::MaxValue }
        $channel.ReturnsText = $true
    }
    $channel
}

# A message holds only strings, numbers, arrays and hashtables. Cast command output first, since a PSObject wraps it.
function Send-Message([hashtable]$Channel, [hashtable]$Message) {
    if ($Channel['ReturnsText']) { $Channel.Writer.Write($Channel.Json.Serialize($Message)) }
    else { $Channel.Json.Serialize($Channel.Writer, $Message) }
    $Channel.Writer.Write("`n")
    $Channel.Writer.Flush()
}

# A request is a line of Base64 fields, so that no argument is ever read as code.
function Read-Request([string]$Line) {
    foreach ($field in $Line.Split(' ')) { [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($field)) }
}
