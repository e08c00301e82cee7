// Crypto++'s CMAC over Threefish with a zero tweak. The block is as long as the key.
#include "oracle.h"
#include <cryptopp/cmac.h>
#include <cryptopp/threefish.h>

template <class Cipher> static void print_tag(Bytes key, Bytes message)
{
    uint8_t tag[Cipher::BLOCKSIZE];
    CryptoPP::CMAC<Cipher>(key.data, key.length).CalculateDigest(tag, message.data, message.length);
    print_hex(tag, sizeof tag);
}

int main(int argc, char **argv)
{
    require(argc == 2, "KEY");
    Bytes key = from_hex(argv[1]), message = read_input();
    if (key.length == 32)
        print_tag<CryptoPP::Threefish256>(key, message);
    else if (key.length == 64)
        print_tag<CryptoPP::Threefish512>(key, message);
    else
        print_tag<CryptoPP::Threefish1024>(key, message);
    return 0;
}
