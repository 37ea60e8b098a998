"""Invented addresses. Each row holds spellings of one, which search must take for each other."""

ADDRESSES = [
    ("Gül Sokak No:5", "Gül Sok. No 5", "GÜL SK NO5", "Gül Sokağı 5", "Gül Sok.No:5"),
    ("Gül Caddesi 5", "Gül Cad. 5", "Gül Cd., #5"),
    ("Yeni Mahallesi Lale Apt.", "Yeni Mah. Lale Apartmanı"),
    ("12 Alder Street", "12 Alder St.", "Alder St, 12"),
    ("本町1丁目2番3号", "本町1-2-3", "本町一丁目２番地３", "本町１ー２−３", "本町1丁目2の3"),
    ("本町十二丁目4番", "本町12-4"),
    ("さくらハイツ", "サクラはいつ", "ｻｸﾗﾊｲﾂ"),
]
