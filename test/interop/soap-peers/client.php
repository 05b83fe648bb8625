<?php
// Calls the service whose WSDL is at the first argument, in the version of SOAP that the second names.
$version = $argv[2] === '1.1' ? SOAP_1_1 : SOAP_1_2;
$options = ['soap_version' => $version, 'cache_wsdl' => WSDL_CACHE_NONE, 'features' => SOAP_SINGLE_ELEMENT_ARRAYS];
$shop = new SoapClient($argv[1], $options);

function same($found, $wanted): void {
    if ($found !== $wanted) exit(var_export($found, true));
}

$order = ['id' => 9007199254740993, 'total' => '19.90', 'at' => '2024-01-05T10:00:00.25+02:00', 'note' => null, 'tags' => ['one'], 'seal' => "\x00\xff\r\n", 'payee' => 'Zoë 日本'];
same((array) $shop->book($order), ['id' => 9007199254740994] + $order);
same($shop->double(['value' => '0.10'])->value, '0.20');
same($shop->shout(['value' => 'zoë'])->value, 'ZOË');

$transfer = ['Reference' => 'r', 'Amount' => ['_' => '1.10', 'currency' => 'EUR'], 'Creditor' => ['Name' => 'Ada', 'IBAN' => 'DE001']];
$payment = ['Id' => PHP_INT_MAX, 'Created' => $order['at'], 'ExecuteOn' => '2024-01-05', 'Debtor' => ['Name' => 'Zoë', 'AccountNumber' => '007'], 'Transfer' => [$transfer]];
same(json_decode(json_encode($shop->pay(['Payment' => $payment])->Payment), true), $payment);

// Without a WSDL, PHP speaks rpc/encoded.
$bare = new SoapClient(null, ['location' => strtok($argv[1], '?'), 'uri' => 'urn:shop'] + $options);
same($bare->shout('zoë'), 'ZOË');

try {
    $shop->refuse([]);
} catch (SoapFault $fault) {
    echo $fault->getMessage();
}
