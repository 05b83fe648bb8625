<?php
// PHP's SOAP extension as a peer, without a network. Usage: soap-peer.php ROLE VERSION, with a message on stdin.
[, $role, $versionName] = $argv;
$options = ['uri' => 'urn:peer', 'location' => 'unused', 'soap_version' => $versionName === '1.2' ? SOAP_1_2 : SOAP_1_1];
$message = stream_get_contents(STDIN);

// Shows each value with the PHP type that it was read as.
function described($value) {
    if (is_object($value)) return ['object' => array_map('described', (array) $value)];
    if (is_array($value)) return ['array' => array_map('described', $value)];
    if (is_string($value)) return 'string ' . rawurlencode($value);
    return get_debug_type($value) . ' ' . var_export($value, true);
}

function sample() {
    return (object) [
        'text' => "Zoë <&>\r\n", 'empty' => '', 'none' => null, 'yes' => true, 'small' => -5, 'large' => PHP_INT_MAX,
        'ratio' => 0.25, 'one' => [1], 'mixed' => [1, 'a', [2.5]], 'nothing' => [], 'map' => ['a b' => 1], 'gaps' => [5 => 'x'],
        'total' => new SoapVar('19.90', XSD_DECIMAL), 'long' => new SoapVar(7, XSD_LONG),
        'bytes' => new SoapVar("\x00\xff", XSD_BASE64BINARY), 'at' => new SoapVar('2024-01-05T10:00:00+02:00', XSD_DATETIME),
    ];
}

class OfflineClient extends SoapClient {
    public string $reply = '';
    public string $request = '';

    public function __doRequest($request, $location, $action, $version, $oneWay = false, $uriParserClass = null): ?string {
        $this->request = $request;
        return $this->reply;
    }
}

class Service {
    public function __construct(private string $role) {}

    public function payload($value) {
        if ($this->role === 'fail') throw new SoapFault('Server', 'No funds');
        if ($this->role === 'share') return [$value, $value];
        return $this->role === 'sample' ? sample() : json_encode(described($value));
    }
}

if ($role === 'client' || $role === 'request') {
    $client = new OfflineClient(null, $options);
    $client->reply = $message;
    $result = $client->__soapCall('place', [new SoapParam(sample(), 'order')]);
    echo $role === 'client' ? json_encode(described($result)) : $client->request;
} else {
    $server = new SoapServer(null, $options);
    $server->setObject(new Service($role));
    $server->handle($message);
}
