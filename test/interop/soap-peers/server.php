<?php
// Under php -S, serves encoded.wsdl.
class Shop {
    function book($order) {
        $seen = [$order->id, $order->total, $order->at, $order->note, $order->tags, $order->seal, $order->payee];
        $wanted = [9007199254740993, '19.90', '2024-01-05T10:00:00.25+02:00', null, ['one'], "\x00\xff\r\n", 'Zoë 日本'];
        if ($seen !== $wanted) throw new SoapFault('Server', var_export($seen, true));
        $order->id++;
        return $order;
    }

    // PHP writes an object that occurs twice as a link.
    function twice($order) {
        return [$order, $order];
    }

    function refuse() {
        throw new SoapFault('Client', 'no funds', null, (object) ['missing' => '0.10'], 'NoFunds');
    }
}

$server = new SoapServer(__DIR__ . '/encoded.wsdl', ['cache_wsdl' => WSDL_CACHE_NONE]);
$server->setClass(Shop::class);
$server->handle();
