/** Something the user can put right. The command line prints the message alone, with no stack. */
export class Failure extends Error {}
