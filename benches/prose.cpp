// Story text for the benchmarks, drawn from sentences written for it. The characters are invented.
//
// The names that recur:
//   English   Martha, Oliver, Priya, Tobias, Agnes, Felix
//   Russian   Марина, Олег, Вера, Тимофей, Дарья, Фёдор (always in this form)
//   Japanese  花子, 健太, 美咲, 悠斗, 千代, 拓海
// Each language has times such as 7:45, dates such as 1987-03-14, and plain numbers.
// The Japanese is all in JIS X 0208 and ASCII, so Shift_JIS can hold it.

#include "bench.hpp"

namespace {

const std::vector<const char *> english = {
    "The ferry left at 7:45, and Martha watched the harbour shrink behind a curtain of rain.",
    "Nobody in the village could remember a colder spring.",
    "\"Have you seen the key to the boathouse?\" asked Oliver, turning out his pockets.",
    "By noon the market had sold 240 loaves, a crate of lemons and every last herring.",
    "She folded the map twice and slid it under the sugar bowl.",
    "Priya had measured the tide each morning since 1987-03-14, and had never missed a day.",
    "It was, on the whole, a very ordinary Tuesday.",
    "The lighthouse keeper kept bees, though the wind carried half of them out to sea.",
    "Why would anyone bury a clock in an orchard?",
    "Tobias counted the steps on the way up (there were 112) and again on the way down.",
    "A dog barked somewhere beyond the mill; then the whole valley fell quiet.",
    "We walked until the road gave way to gravel, and the gravel to wet grass.",
    "The letter said only that the piano would arrive on Friday, between 9:30 and 11:00.",
    "\"Don't touch that!\" cried Agnes, but the jar was already rolling towards the edge.",
    "Smoke rose straight from the chimneys, which the old people took for a sign of frost.",
    "His coat smelled of tar, oranges and the inside of a library.",
    "There is no quick way over the marsh, whatever the signpost may claim.",
    "Felix paid 18.50 for the lamp and carried it home like a sleeping child.",
    "After supper they pushed the table against the wall and rolled up the carpet.",
    "The second engine coughed, hesitated, and at last agreed to run.",
    "I had meant to stay for a week; that was eleven years ago.",
    "Under the floorboards they found 3 spoons, a thimble and a ticket to the zoo.",
    "Snow had fallen in the night, and every fence wore a thin white roof.",
    "What the schoolmaster thought of all this was never written down.",
    "The night train reached the junction at 23:52, exactly four minutes late.",
    "Gulls quarrelled over the nets while the crew drank tea from tin mugs.",
    "Some doors are locked to keep people out, and others merely from habit.",
    "\"Perhaps,\" said Martha slowly, \"we have been reading it upside down.\"",
    "The bridge was opened on 1924-09-06 and has been under repair ever since.",
    "Light from the bakery lay across the pavement in a long yellow stripe.",
    "He knew the names of forty kinds of apple but forgot his own birthday.",
    "No answer came.",
    "Far below, the river turned over its stones with endless patience.",
    "Everyone agreed that the well-mannered goat should not be blamed for the hedge.",
    "When the bell rang, Oliver and Priya were still arguing about the size of the moon.",
    "The recipe calls for 2 eggs, 350 grams of flour and more butter than seems wise.",
    "Evening came early in that narrow street, and the windows lit up one by one.",
    "They mended the roof just in time for the driest summer of the century.",
    "It's a long way round by the cliffs, but you'll be glad of the view.",
    "At the bottom of the trunk lay a photograph of a jazz band on a frozen lake.",
};

const std::vector<const char *> russian = {
    "Паром отошёл в 7:45, и Марина долго смотрела, как пристань тает за стеной дождя.",
    "Такой холодной весны в посёлке не помнил никто.",
    "«Ты не видел ключ от сарая?» — спросил Олег, выворачивая карманы.",
    "К полудню на рынке продали 240 буханок, ящик лимонов и всю селёдку.",
    "Она сложила карту вчетверо и спрятала её под сахарницу.",
    "Первая запись в журнале помечена 1987-03-14, и с тех пор Вера не пропустила ни дня.",
    "В общем, это был самый обыкновенный вторник.",
    "Смотритель маяка держал пчёл, хотя половину из них уносило ветром в море.",
    "Зачем кому-то понадобилось закапывать часы в саду?",
    "Тимофей сосчитал ступени по дороге наверх (их оказалось 112), а потом ещё раз.",
    "Где-то за мельницей залаяла собака; затем вся долина притихла.",
    "Мы шли, пока асфальт не сменился щебнем, а щебень мокрой травой.",
    "В письме говорилось только, что пианино привезут в пятницу, с 9:30 до 11:00.",
    "«Не трогай!» — крикнула Дарья, но банка уже катилась к краю стола.",
    "Дым поднимался из труб столбом, и старики обещали мороз.",
    "От его пальто пахло дёгтем, апельсинами и старыми книгами.",
    "Короткой дороги через болото нет, что бы ни было написано на указателе.",
    "Фёдор отдал за лампу 1850 рублей и нёс её домой, как спящего ребёнка.",
    "После ужина стол придвинули к стене и свернули ковёр.",
    "Второй мотор чихнул, подумал и наконец согласился работать.",
    "Я собирался остаться на неделю; с тех пор прошло одиннадцать лет.",
    "Под половицей нашлись 3 ложки, напёрсток и билет в цирк.",
    "Ночью выпал снег, и каждый забор обзавёлся тонкой белой крышей.",
    "Что думал обо всём этом учитель, осталось неизвестным.",
    "Ночной поезд пришёл на разъезд в 23:52, опоздав ровно на четыре минуты.",
    "Чайки ссорились над сетями, а рыбаки пили чай из жестяных кружек.",
    "Одни двери запирают от чужих, другие просто по привычке.",
    "«Похоже, — медленно сказала Марина, — мы держим чертёж вверх ногами».",
    "Свет из пекарни лежал на мостовой длинной жёлтой полосой.",
    "Он знал сорок сортов яблок, но забывал собственный день рождения.",
    "Ответа не было.",
    "Далеко внизу река терпеливо перебирала свои камни.",
    "Когда прозвенел звонок, Олег и Вера всё ещё спорили о размерах Луны.",
    "Для теста нужны 2 яйца, 350 граммов муки и неприлично много масла.",
    "Крышу починили как раз к самому сухому лету за целый век.",
    "На дне сундука лежала фотография: духовой оркестр на замёрзшем озере.",
};

const std::vector<const char *> japanese = {
    "連絡船は7:45に出港し、花子は雨の向こうに小さくなる港をいつまでも見ていた。",
    "これほど寒い春は、村の誰も覚えていなかった。",
    "「物置の鍵を見なかった？」と健太はポケットを裏返しながら尋ねた。",
    "昼までに市場ではパンが240個とレモンが一箱売れた。",
    "彼女は地図を四つに折って、砂糖入れの下に隠した。",
    "記録は1987-03-14に始まり、美咲はそれから一日も休んでいない。",
    "要するに、ごく普通の火曜日だった。",
    "灯台守は蜜蜂を飼っていたが、半分は風で海へ流されてしまう。",
    "いったい誰が果樹園に時計を埋めたのだろうか。",
    "悠斗は階段を数えながら上り（112段あった）、下りでもう一度数えた。",
    "水車小屋の先で犬がほえ、やがて谷全体が静かになった。",
    "舗装が砂利に変わり、砂利がぬれた草に変わるまで、私たちは歩き続けた。",
    "手紙には、ピアノは金曜日の9:30から11:00の間に届くとだけ書いてあった。",
    "「触らないで！」と千代が叫んだときには、瓶はもうテーブルの端へ転がっていた。",
    "煙突の煙がまっすぐ上がるのを見て、年寄りたちは霜が降りると言った。",
    "彼のコートはタールとみかんと古い図書館のにおいがした。",
    "案内板に何と書いてあろうと、沼を抜ける近道はない。",
    "拓海は1850円でランプを買い、眠った子供のように抱えて帰った。",
    "夕食のあと、みんなで机を壁に寄せてカーペットを巻いた。",
    "二台目のエンジンはせき込み、少し迷ってから、ようやく動き出した。",
    "一週間だけ泊まるつもりだったのに、もう十一年になる。",
    "床下からはスプーンが3本と指ぬき、それに動物園の切符が出てきた。",
    "夜のうちに雪が降り、どの垣根にも薄くて白い屋根ができていた。",
    "校長先生がどう思っていたのかは、どこにも書き残されていない。",
    "夜行列車は23:52、ちょうど四分遅れで乗換駅に着いた。",
    "カモメが網の上で争うそばで、漁師たちは熱いお茶を飲んでいる。",
    "「もしかして」と花子はゆっくり言った。「図面が逆さまなんじゃない？」",
    "パン屋の明かりが、歩道に長く黄色い帯を落としていた。",
    "りんごの品種なら四十も言えるのに、自分の誕生日は忘れてしまう。",
    "返事はなかった。",
    "はるか下のほうで、川が根気よく石を転がしている。",
    "チャイムが鳴っても、健太と美咲はまだ月の大きさについて言い合っていた。",
    "材料は卵2個と小麦粉350グラム、そして驚くほど多くのバターだ。",
    "屋根の修理が終わると、百年に一度の雨の降らない夏が来た。",
    "トランクの底には、凍った湖で演奏する楽団の写真が一枚あった。",
};

} // namespace

std::string prose(Language language, size_t size) {
    const auto &sentences = language == Language::english ? english : language == Language::russian ? russian : japanese;
    const char *gap = language == Language::japanese ? "" : " ";
    // The engine's own output, since distributions differ between standard libraries.
    std::mt19937 random(20 + unsigned(language));
    std::string text;
    while (text.size() < size) {
        unsigned draw = random() % 8, on_this_line = draw < 5 ? 1 : draw < 7 ? 2 : 3;
        for (unsigned i = 0; i < on_this_line; i++) {
            if (i > 0) text += gap;
            text += sentences[random() % sentences.size()];
        }
        text += '\n';
    }
    return text;
}
