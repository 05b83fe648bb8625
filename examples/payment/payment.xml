<?xml version="1.0" encoding="UTF-8"?>
<Payment xmlns="urn:example:payment" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" urgent="true">
  <Id>9007199254740993</Id>
  <Created>2026-03-29T02:30:00.123456+02:00</Created>
  <ExecuteOn>2026-03-30</ExecuteOn>
  <Debtor>
    <Name>Example Mühle &amp; Co</Name>
    <IBAN>DE00123456780000000001</IBAN>
  </Debtor>
  <Transfer>
    <Reference>00420</Reference>
    <Amount currency="EUR">19.90</Amount>
    <Charges>shared</Charges>
    <Creditor>
      <Name>Example Bakery</Name>
      <IBAN>FR0012345678900000000000002</IBAN>
    </Creditor>
    <Note>Flour,&#13;
two sacks</Note>
  </Transfer>
  <Transfer>
    <Reference>0E12</Reference>
    <Amount currency="JPY">9999999999999999.99</Amount>
    <Creditor>
      <Name>見本商事</Name>
      <AccountNumber>0001234</AccountNumber>
    </Creditor>
    <Note xsi:nil="true"/>
  </Transfer>
  <Seal>AP8NCg==</Seal>
</Payment>
