import { load, xsd } from '../binding/helpers.js';

const BODY = `
  <xs:element name="Bank"><xs:complexType><xs:sequence>
    <xs:element name="Id" type="xs:string"/>
    <xs:element name="Statement" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence>
        <xs:element name="Account" type="xs:string"/>
        <xs:element name="Entry" type="Entry" minOccurs="0" maxOccurs="unbounded"/>
        <xs:element name="Total" type="xs:decimal"/>
      </xs:sequence>
      <xs:attribute name="page" type="xs:int"/>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
  <xs:complexType name="Entry">
    <xs:sequence>
      <xs:element name="Amount" type="xs:decimal"/>
      <xs:element name="Note" type="xs:string" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="ref" type="xs:string"/>
  </xs:complexType>`;

export const BANK_XSD = xsd(BODY);
export const bankSchema = () => load(BODY);

export const entry = (amount: string | number, note?: string) =>
  `<Entry><Amount>${amount}</Amount>${note === undefined ? '' : `<Note>${note}</Note>`}</Entry>`;

export const HEAD = '<Bank><Id>1</Id><Statement><Account>A</Account>';
export const TAIL = '<Total>0</Total></Statement></Bank>';
export const bank = (entries: string) => HEAD + entries + TAIL;

export const TWO_STATEMENTS = `<Bank>
  <Id>7</Id>
  <Statement page="1">
    <Account>A</Account>
    ${entry('1.50', 'Mühle')}
    ${entry('2.00')}
    <Total>3.50</Total>
  </Statement>
  <Statement><Account>B</Account>${entry(4)}<Total>4</Total></Statement>
</Bank>`;
