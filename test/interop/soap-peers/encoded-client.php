<?php
// Calls a service that implements encoded.wsdl, at the first argument.
$shop = new SoapClient($argv[1], ['cache_wsdl' => WSDL_CACHE_NONE]);
$order = ['id' => 9007199254740993, 'total' => '19.90', 'at' => '2024-01-05T10:00:00.25+02:00', 'note' => null, 'tags' => ['one'], 'seal' => "\x00\xff\r\n", 'payee' => 'Zoë 日本'];
$reply = array_map(fn ($each) => (array) $each, $shop->twice($order));
if ($reply !== [$order, $order]) exit(var_export($reply, true));
try {
    $shop->refuse();
} catch (SoapFault $fault) {
    echo $fault->getMessage(), ': ', $fault->detail->shortfall->enc_value->missing;
}
