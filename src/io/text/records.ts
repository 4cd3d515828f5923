/** Comments, and the records of the PDB format that hold no atom. */
const OTHER_RECORD =
  /^\W{0,16}(?:HEADER|OBSLTE|TITLE|SPLIT|CAVEAT|COMPND|SOURCE|KEYWDS|EXPDTA|NUMMDL|MDLTYP|AUTHOR|REVDAT|SPRSDE|JRNL|REMARKS?|DBREF|SEQADV|SEQRES|MODRES|HET|HETNAM|HETSYN|FORMUL|HELIX|SHEET|TURN|SSBOND|LINKR?|CISPEP|SITE|CRYST1|ORIGX|SCALE|MTRIX|MODEL|ANISOU|SIGATM|SIGUIJ|TER|ENDMDL|CONECT|MASTER|END|USER)(?![a-z])|^\s*[#!]/i;

export function isOtherRecord(line: string): boolean {
  return OTHER_RECORD.test(line);
}

/** False for a line of a PDB or PQR file that surely holds no atom. */
export function mayHoldAtom(line: string): boolean {
  return (
    line.length >= '0 0 0 0 0'.length &&
    (line.startsWith('ATOM') || (/\d/.test(line) && !isOtherRecord(line)))
  );
}
