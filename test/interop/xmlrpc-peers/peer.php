<?php
// With a URL as its argument it calls our server. Under php -S it is a server.
const OPTIONS = ['encoding' => 'utf-8', 'escaping' => 'markup'];

if (PHP_SAPI === 'cli-server') {
    $server = xmlrpc_server_create();
    xmlrpc_server_register_method($server, 'book', fn ($name, $params) => ['id' => (string) ($params[0]['id'] + 1)] + $params[0]);
    xmlrpc_server_register_method($server, 'add', fn ($name, $params) => $params[0] + $params[1]);
    xmlrpc_server_register_method($server, 'refuse', fn () => ['faultCode' => 402, 'faultString' => 'no funds']);
    header('Content-Type: text/xml');
    exit(xmlrpc_server_call_method($server, file_get_contents('php://input'), null, OPTIONS));
}

function call(string $method, array $params) {
    $http = ['method' => 'POST', 'header' => 'Content-Type: text/xml', 'content' => xmlrpc_encode_request($method, $params, OPTIONS)];
    return xmlrpc_decode(file_get_contents($GLOBALS['argv'][1], false, stream_context_create(['http' => $http])), 'utf-8');
}

$seal = "\x00\xff\r\n";
xmlrpc_set_type($seal, 'base64');
$order = ['id' => '9007199254740993', 'total' => '19.90', 'at' => '2024-01-05T10:00:00+02:00', 'note' => '', 'tags' => ['one'], 'seal' => $seal, 'payee' => 'Zoë 日本'];
$reply = call('shop.book', [$order]);
if (['id' => (string) $reply['id']] + $reply != ['id' => '9007199254740994'] + $order) exit(print_r($reply, true));
if (call('shop.add', [1, 2]) !== 3) exit('wrong sum');
echo implode(' ', call('shop.refuse', []));
