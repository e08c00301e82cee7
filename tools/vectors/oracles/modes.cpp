// Crypto++'s modes of operation, and its DMAC. OPTION is CBC's padding or CFB's segment length.
#include "oracle.h"
#include <cryptopp/aes.h>
#include <cryptopp/des.h>
#include <cryptopp/dmac.h>
#include <cryptopp/filters.h>
#include <cryptopp/modes.h>
#include <cryptopp/threefish.h>

using namespace CryptoPP;

static BlockCipher *make_cipher(const std::string &name, Bytes key, bool inverse)
{
    if (name == "aes" && inverse)
        return new AES::Decryption(key.data, key.length);
    if (name == "aes")
        return new AES::Encryption(key.data, key.length);
    require(!inverse, "AES for decryption");
    if (name == "des")
        return new DES::Encryption(key.data, key.length);
    require(name == "threefish", "aes, des or threefish");
    if (key.length == 32)
        return new Threefish256::Encryption(key.data, key.length);
    if (key.length == 64)
        return new Threefish512::Encryption(key.data, key.length);
    return new Threefish1024::Encryption(key.data, key.length);
}

static StreamTransformation *make_mode(const std::string &name, BlockCipher &cipher, Bytes iv,
                                       const char *option)
{
    if (name == "ecb")
        return new ECB_Mode_ExternalCipher::Encryption(cipher);
    require(iv.length == cipher.BlockSize(), "an IV of one block");
    if (name == "cbc")
        return new CBC_Mode_ExternalCipher::Encryption(cipher, iv.data);
    if (name == "cbc-decrypt")
        return new CBC_Mode_ExternalCipher::Decryption(cipher, iv.data);
    if (name == "cfb")
        return new CFB_Mode_ExternalCipher::Encryption(cipher, iv.data, atoi(option));
    if (name == "ofb")
        return new OFB_Mode_ExternalCipher::Encryption(cipher, iv.data);
    require(name == "ctr", "a mode");
    return new CTR_Mode_ExternalCipher::Encryption(cipher, iv.data);
}

template <class Cipher> static int print_dmac(Bytes key, Bytes message)
{
    uint8_t tag[Cipher::BLOCKSIZE];
    DMAC<Cipher>(key.data, key.length).CalculateDigest(tag, message.data, message.length);
    print_hex(tag, sizeof tag);
    return 0;
}

int main(int argc, char **argv)
{
    require(argc == 6, "MODE CIPHER KEY IV OPTION");
    std::string mode = argv[1], cipher = argv[2], option = argv[5], result;
    Bytes key = from_hex(argv[3]), iv = from_hex(argv[4]), data = read_input();
    if (mode == "dmac")
        return cipher == "des" ? print_dmac<DES>(key, data) : print_dmac<AES>(key, data);

    StreamTransformationFilter filter(
        *make_mode(mode, *make_cipher(cipher, key, mode == "cbc-decrypt"), iv, argv[5]),
        new StringSink(result),
        option == "pkcs7"     ? BlockPaddingSchemeDef::PKCS_PADDING
        : option == "iso7816" ? BlockPaddingSchemeDef::ONE_AND_ZEROS_PADDING
        : option == "zero"    ? BlockPaddingSchemeDef::ZEROS_PADDING
                              : BlockPaddingSchemeDef::NO_PADDING);
    try {
        filter.PutMessageEnd(data.data, data.length);
        print_hex((const uint8_t *)result.data(), result.size());
    } catch (const InvalidCiphertext &) {
        printf("refused");
    }
    return 0;
}
