#include <doctest/doctest.h>

#include "io/code_pages.hpp"
#include "io/text.hpp"
#include "tests/inp/samples.hpp"

namespace loopflow::testing {

TEST_CASE("a file's code page is decided once, and holds for each of its words") {
  struct Sample {
    std::string utf8;
    std::string code_page;
    std::string bytes;
  };
  const Sample samples[] = {
      {"Узел1 У1", "CP1251", "\323\347\345\3531 \3231"},
      {"Узел1 У1 У2 У3 У4 Т1 Т2", "CP1251", "\323\347\345\3531 \3231 \3232 \3233 \3234 \3221 \3222"},
      {"УЗЕЛ1 ТРУБА НАСОС", "CP1251", "\323\307\305\3131 \322\320\323\301\300 \315\300\321\316\321"},
      {"医院 水厂", "GBK", "\322\275\324\272 \313\256\263\247"},
      {"医院", "GBK", "\322\275\324\272"},
      {"医院 学校 节点1", "GBK", "\322\275\324\272 \321\247\320\243 \275\332\265\3431"},
      {"Κόμβος1 Κ1", "CP1253", "\312\374\354\342\357\3621 \3121"},
      {"Węzeł1 Źródło", "CP1250", "W\352ze\2631 \217r\363d\263o"},
      {"Düğüm1 Şebeke İçme Bağlantı", "CP1254", "D\374\360\374m1 \336ebeke \335\347me Ba\360lant\375"},
      {"Città Località più", "CP1252", "Citt\340 Localit\340 pi\371"},
      {"Tubería Peña Nó1", "CP1252", "Tuber\355a Pe\361a N\3631"},
      {"Søndergade Brønd", "CP1252", "S\370ndergade Br\370nd"},
      {"Estação Größe m³/h", "CP1252", "Esta\347\343o Gr\366\337e m\263/h"},
      {"節點1 水廠 管線 配水池 抽水機", "CP950",
       "\270`\302I1 \244\364\274t \272\336\275u \260t\244\364\246\300 \251\342\244\364\276\367"},
      {"節点1 配水池", "CP932", "\220\337\223_1 \224z\220\205\222r"},
      {"절점1 배수지", "CP949", "\300\375\301\2411 \271\350\274\366\301\366"},
      {"עין צינור מאגר", "CP1255", "\362\351\357 \366\351\360\345\370 \356\340\342\370"},
      {"عقدة1 أنبوب خزان", "CP1256", "\332\336\317\3111 \303\344\310\346\310 \316\322\307\344"},
  };
  for (const Sample& sample : samples) {
    CAPTURE(sample.utf8);
    CHECK(guess_encoding(sample.utf8).name == "UTF-8");
    const TextEncoding encoding = network_of(everything() + ";" + sample.bytes).encoding;
    // Without uchardet only three code pages are told apart.
    if (!detects_code_pages() && sample.code_page != "CP1251" && sample.code_page != "CP1252" &&
        sample.code_page != "GBK")
      continue;
    CHECK(encoding.name == sample.code_page);
    const auto last_word = [](const std::string& text) { return text.substr(text.rfind(' ') + 1); };
    CHECK(to_utf8(last_word(sample.bytes), encoding) == last_word(sample.utf8));
    CHECK(to_utf8(sample.bytes, encoding) == sample.utf8);
  }
}

TEST_CASE("a file that was edited in two encodings keeps both") {
  const TextEncoding encoding = guess_encoding("Città caf\xE9 th\xE9");
  CHECK(encoding_label(encoding) == "CP1252 with some UTF-8, guessed; --encoding names another");
  CHECK(to_utf8("Città", encoding) == "Città");
  CHECK(to_utf8("caf\xE9", encoding) == "café");
  CHECK(guess_encoding("Città caf\xE9").name == "UTF-8");
}

TEST_CASE("an encoding has the names that people know") {
  const auto name = [](const char* typed) { return encoding_named(typed).value_or(TextEncoding{"none"}).name; };
  CHECK(name("utf8") == "UTF-8");
  CHECK(name("Windows-1251") == "CP1251");
  CHECK(name("1250") == "CP1250");
  CHECK(name("shift_jis") == "CP932");
  CHECK(name("koi8-r") == "KOI8-R");
  for (const char* typed : {"", "klingon", "utf-16"}) CHECK(name(typed) == "none");
}

}  // namespace loopflow::testing
