import { fold } from './names.ts';

/** PowerShell's short names for types, each with its full name below `System`, in lower case. */
const ACCELERATORS = new Map(
  Object.entries({
    int: 'int32',
    long: 'int64',
    bool: 'boolean',
    float: 'single',
    short: 'int16',
    ushort: 'uint16',
    uint: 'uint32',
    ulong: 'uint64',
    switch: 'management.automation.switchparameter',
    semver: 'management.automation.semanticversion',
    bigint: 'numerics.biginteger',
    regex: 'text.regularexpressions.regex',
    ipaddress: 'net.ipaddress',
    cultureinfo: 'globalization.cultureinfo',
    psmoduleinfo: 'management.automation.psmoduleinfo',
    psvariable: 'management.automation.psvariable',
    runspace: 'management.automation.runspaces.runspace',
    ciminstance: 'microsoft.management.infrastructure.ciminstance',
    cimsession: 'microsoft.management.infrastructure.cimsession',
    hashtable: 'collections.hashtable',
    ordered: 'collections.specialized.ordereddictionary',
    xml: 'xml.xmldocument',
    psobject: 'management.automation.psobject',
    pscustomobject: 'management.automation.pscustomobject',
    pscredential: 'management.automation.pscredential',
    scriptblock: 'management.automation.scriptblock',
    securestring: 'security.securestring',
  }),
);

/** The type that an accelerator stands for, in lower case and without `System.`: `int32` for `int`. */
export const expandAccelerator = (name: string): string | undefined => ACCELERATORS.get(fold(name));
